import type { NodeExecutionHint } from 'n8n-workflow';

import { lintTool, remember, type Tool } from '../../core';

const MOST_HINTS = 5;
const hints = new WeakMap<object, NodeExecutionHint[]>();

/** n8n shows hints as HTML. */
export const escapeHtml = (text: string): string =>
	text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export function warning(text: string): NodeExecutionHint {
	return { type: 'warning', location: 'outputPane', message: escapeHtml(text) };
}

/** n8n folds two or more notes of one group into a line that shows `summary`, so the output stays in view. */
function folded(summary: string, messages: string[]): NodeExecutionHint[] {
	const group = { key: summary, summary };
	return messages.map((message) => ({ type: 'info', location: 'outputPane', message, group }));
}

/** A text to copy, which the output panel shows only when the user unfolds `title`. */
export const foldedText = (title: string, advice: string, text: string): NodeExecutionHint[] =>
	folded(title, [advice, `<pre>${escapeHtml(text)}</pre>`]);

export const suggestions = (texts: string[]): NodeExecutionHint[] =>
	folded('{count} suggestions for this tool', texts.map(escapeHtml));

export function lintHints(tool: Tool): NodeExecutionHint[] {
	return remember(hints, tool.inputSchema, () =>
		suggestions(
			lintTool(tool)
				.slice(0, MOST_HINTS)
				.map(({ line, message, fix }) => `Description, line ${line}: ${message} ${fix}`),
		),
	);
}
