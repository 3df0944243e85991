import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import { cacheOf, listWorkflowTools, loadOnce, type Listed } from '../../core';
import { fetchWorkflow, readCredential } from '../shared/api';

/** How long tools are cached: a burst of calls makes one API request, and an edit still shows soon. */
const FRESH_MS = 10_000;

const cache = cacheOf<Promise<Listed[]>>(100, FRESH_MS);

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

export async function serverTools(context: IExecuteFunctions, id: string): Promise<Listed[]> {
	// The key includes the credential, so that one credential never gets what another has read.
	const key = JSON.stringify([await readCredential(context), id]);
	return await loadOnce(cache, key, async () => await fetchTools(context, id));
}
