import { DescriptionError, orError } from '../description/error';
import { parseDocument } from '../description/read/parse';
import { remember } from '../json';
import { readWorkflows, rejectBrokenExport } from '../workflow/model/export';
import type { Workflow } from '../workflow/model/workflow';
import { fromListItem, isListItem, type Listed } from './listed';
import { isNothingItem } from './nothing';
import { listWorkflowTools } from './workflow-tools';

export interface Contents {
	workflows: Workflow[];
	tools: Listed[];
}

const listings = new WeakMap<object, Listed[]>();

function listDocumentTools(source: unknown): Listed[] {
	const document = parseDocument(source);
	const only = document.isCatalog ? undefined : document.entries[0]?.tool;
	if (only instanceof DescriptionError) throw only;
	return remember(listings, document, () =>
		document.entries.map(({ name, line, tool }): Listed =>
			tool instanceof DescriptionError
				? { name, line, format: 'unreadable', description: '', error: tool }
				: { name, line, format: 'atdf', description: tool.description, tool },
		),
	);
}

/** What is in an export, a catalog or one description. Throws when the source is none of these. */
export function readContents(source: unknown): Contents {
	const workflows = readWorkflows(source);
	if (workflows.length > 0) return { workflows, tools: workflows.flatMap(listWorkflowTools) };
	if (typeof source === 'string') rejectBrokenExport(source);
	if (isNothingItem(source)) return { workflows, tools: [] };
	const tools = isListItem(source) ? [fromListItem(source)] : listDocumentTools(source);
	return { workflows, tools };
}

export function listTools(source: unknown): Listed[] {
	return readContents(source).tools;
}

/** Reads a source for lint. An unreadable source becomes one unreadable tool, so that lint reports it. */
export function contentsToLint(source: unknown): Contents {
	const contents = orError(() => readContents(source));
	if (!(contents instanceof DescriptionError)) return contents;
	const tool: Listed = { name: '', format: 'unreadable', description: '', error: contents };
	return { workflows: [], tools: [tool] };
}

/** Reads the workflows in a source. Throws for a broken export, and with `mustBeWorkflow` if it has none. */
export function contentsToAudit(source: unknown, mustBeWorkflow: boolean): Contents {
	const workflows = readWorkflows(source);
	if (workflows.length === 0 && typeof source === 'string') rejectBrokenExport(source);
	if (workflows.length === 0 && mustBeWorkflow)
		throw new DescriptionError('This is not an n8n workflow.');
	return { workflows, tools: workflows.flatMap(listWorkflowTools) };
}
