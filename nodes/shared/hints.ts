import type { NodeExecutionHint } from 'n8n-workflow';

import { lintTool, remember, type Tool } from '../../core';

const MOST_HINTS = 5;
const hints = new WeakMap<object, NodeExecutionHint[]>();

/** n8n shows hints as HTML. */
export const escapeHtml = (text: string): string =>
	text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** A warning for the node's output panel in the editor. */
export function warning(text: string): NodeExecutionHint {
	return { type: 'warning', location: 'outputPane', message: escapeHtml(text) };
}

/** A note for the output panel that shows only `title` until the user unfolds it. */
export function foldedText(title: string, text: string): NodeExecutionHint {
	const message = `<details><summary>${title}</summary><pre>${escapeHtml(text)}</pre></details>`;
	return { type: 'info', location: 'outputPane', message };
}

/** Advice that can wait. It takes one line until the user unfolds it, so that the output stays in view. */
export function suggestions(texts: string[]): NodeExecutionHint[] {
	if (texts.length === 0) return [];
	const count = texts.length === 1 ? '1 suggestion' : `${texts.length} suggestions`;
	const list = texts.map((text) => `<p>${escapeHtml(text)}</p>`).join('');
	const message = `<details><summary>Show ${count} for this tool</summary>${list}</details>`;
	return [{ type: 'info', location: 'outputPane', message }];
}

/** Lint's findings, for the node's output panel in the editor. */
export function lintHints(tool: Tool): NodeExecutionHint[] {
	return remember(hints, tool.inputSchema, () =>
		suggestions(
			lintTool(tool)
				.slice(0, MOST_HINTS)
				.map(({ line, message, fix }) => `Description, line ${line}: ${message} ${fix}`),
		),
	);
}
