// Finds the ATDF description of a connected tool, in its own node or in the Definitions option.
import { UserError } from 'n8n-workflow';

import {
	definitionNames,
	DescriptionError,
	isKind,
	NotAtdfError,
	orError,
	parseNodeDescription,
	type Listed,
	type Tool,
} from '../../core';
import type { Inner } from './run/inner';
import type { Settings } from './settings';

export interface Description {
	tool: Tool;
	source?: string;
}

/** The entries of Definitions for a tool. A remote MCP server's tool also matches by its name there. */
export function definitionsOf({ tool, node }: Inner, { definitions }: Settings): Listed[] {
	return (
		definitionNames(node, tool.name)
			.map((name) => definitions.get(name))
			.find(Boolean) ?? []
	);
}

function ownDescription({ node, tool: inner, offer }: Inner): Description | undefined {
	// The owner did not write a remote MCP server's text, and an ATDF node has read its own already.
	if (isKind(node, 'remoteServer') || offer) return undefined;
	const tool = orError(() => parseNodeDescription(inner.description));
	if (tool instanceof NotAtdfError) return undefined;
	if (tool instanceof DescriptionError) throw tool;
	return { tool, source: inner.description };
}

const shapesEnvelopes = ({ sensitive, failures, outputSchema }: Tool): boolean =>
	sensitive.length > 0 || failures.length > 0 || outputSchema !== undefined;

function definedDescription(inner: Inner, settings: Settings): Description | undefined {
	const [entry, second] = definitionsOf(inner, settings);
	if (second) throw new UserError(`The Definitions option describes ${second.name} twice.`);
	if (entry?.error) throw entry.error;
	// A job's result comes from another tool, which knows only the node's own description.
	if (inner.hasJobs && entry?.tool && shapesEnvelopes(entry.tool)) {
		throw new UserError(
			`${entry.name} answers with jobs, so its sensitive inputs, failures and outputSchema have to be in its own node, not in Definitions.`,
		);
	}
	return entry?.tool && { tool: entry.tool };
}

/** Undefined for a tool that has only prose. Throws for ATDF that cannot be read. */
export function descriptionOf(inner: Inner, settings: Settings): Description | undefined {
	return ownDescription(inner) ?? definedDescription(inner, settings);
}
