import type { INode, NodeExecutionHint } from 'n8n-workflow';

import {
	effectOf,
	lintTool,
	openToBlanks,
	remember,
	traitsOf,
	usesForm,
	type Tool,
} from '../../core';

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

/** The versions that pass a blank text on need a rule against it. */
export function blankHints(node: INode, tool: Tool, fixed: object = {}): NodeExecutionHint[] {
	if (traitsOf(node).defaults.blankIsUnset || effectOf(tool) === 'reads') return [];
	const names = openToBlanks(tool).filter((name) => !Object.hasOwn(fixed, name));
	if (names.length === 0) return [];
	const rule = usesForm(node) ? 'the rule Minimum 1 under Input Rules' : '"minLength: 1"';
	return suggestions([
		`A model can send a blank text for "${names.join('", "')}", which could erase a value or address every record. To prevent that, give each ${rule}.`,
	]);
}
