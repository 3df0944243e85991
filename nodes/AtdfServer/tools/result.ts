import { asObject, type JsonObject } from '../../../core';
import type { CallToolResult, ContentBlock } from '../libraries';

const LISTED_OMISSIONS = 3;

/** The envelope with the number of files that were left out, and the reason for the first few. */
export function withOmissions(json: JsonObject, omitted: string[]): JsonObject {
	if (omitted.length === 0) return json;
	const meta = asObject(json.meta);
	const omitted_files = Number(meta.omitted_files ?? 0) + omitted.length;
	const omitted_because = omitted.slice(0, LISTED_OMISSIONS).join(' ');
	return { ...json, meta: { ...meta, omitted_files, omitted_because } };
}

/**
 * An envelope and its files as the protocol's result. Some clients drop the files of a result that has
 * `structuredContent`, so such a result has it only if the tool's `outputSchema` promises it.
 */
export function toolResult(
	json: JsonObject,
	files: ContentBlock[] = [],
	hasOutputSchema = false,
): CallToolResult {
	const content = [{ type: 'text', text: JSON.stringify(json) } as const, ...files];
	if (json.status === 'error') return { content, isError: true };
	return files.length === 0 || hasOutputSchema ? { content, structuredContent: json } : { content };
}
