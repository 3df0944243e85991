import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import { listWorkflowTools, type Listed } from '../../core';
import { fetchWorkflow, readCredential } from '../shared/api';

/** How long tools are cached: a burst of calls makes one API request, and an edit still shows soon. */
const FRESH_MS = 10_000;

const cache = new Map<string, { until: number; tools: Promise<Listed[]> }>();

async function fetchTools(context: IExecuteFunctions, id: string): Promise<Listed[]> {
	if (id === '') throw new NodeOperationError(context.getNode(), 'No server workflow is chosen');
	const workflow = await fetchWorkflow(context, id);
	if (workflow.published !== false) return listWorkflowTools(workflow);
	throw new NodeOperationError(
		context.getNode(),
		`The server workflow "${workflow.name}" is not published`,
		{
			description:
				'Publish it. Descriptions are read from the published version, not from the draft.',
		},
	);
}

/** The tools of a published server workflow. */
export async function serverTools(context: IExecuteFunctions, id: string): Promise<Listed[]> {
	const now = Date.now();
	for (const [key, { until }] of cache) if (until <= now) cache.delete(key);
	// The key includes the credential, so that one credential never gets what another has read.
	const key = JSON.stringify([await readCredential(context), id]);
	let entry = cache.get(key);
	if (!entry) {
		cache.set(key, (entry = { until: now + FRESH_MS, tools: fetchTools(context, id) }));
		entry.tools.catch(() => cache.delete(key));
	}
	return await entry.tools;
}
