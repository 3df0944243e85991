import { LRUCache } from 'lru-cache';

import { isList, remember } from '../../json';
import { LIMITS } from '../../limits';
import { byLikeness, clip, listSome } from '../../words';
import { DescriptionError, NotAtdfError, orError, ToolNotFoundError } from '../error';
import { safeToolName } from '../name';
import { readName, readTool } from './one-tool';
import { Field } from './field';
import { readPastedText } from './text';
import type { Tool } from '../tool';

/** One tool of a text. A broken tool leaves the others in its catalog usable. */
export interface Entry {
	name: string;
	line: number;
	tool: Tool | DescriptionError;
}

export interface Document {
	isCatalog: boolean;
	entries: Entry[];
}

export interface ParseOptions {
	/** Picks a tool from a catalog, or names a single tool. */
	toolName?: string;
}

function readDocument(text: string): Document {
	const yaml = readPastedText(text);
	const root = new Field(yaml, [], yaml.value);
	if (typeof root.value !== 'object' || root.isEmpty) throw new NotAtdfError();
	// A `tools/list` result may still be inside its JSON-RPC answer.
	const list = [root, root.get('tools'), root.get('result').get('tools')].find(({ value }) =>
		isList(value),
	);
	if (list && list !== root && !root.first('how_to_use', 'inputSchema').isEmpty) {
		list.fail(
			'"tools" makes this a catalog, but it also describes one tool. Did you mean "prerequisites.tools"?',
		);
	}
	const entries = (list?.items() ?? [root]).map((field) => ({
		name: readName(field),
		line: field.position.line,
		tool: orError(() => readTool(field)),
	}));
	return { isCatalog: list !== undefined, entries };
}

// n8n asks every tool for its description on every request, so a server's tools must all fit.
const documents = new LRUCache<string, Document | DescriptionError>({
	max: 2500,
	maxSize: 16 * LIMITS.descriptionBytes,
	sizeCalculation: (_document, text) => text.length + 1,
});

function toText(source: unknown): string {
	if (typeof source === 'string') return source;
	if (typeof source !== 'object' || source === null) throw new NotAtdfError();
	try {
		const indented = JSON.stringify(source, null, 2);
		return indented.length > LIMITS.descriptionBytes / 2 ? JSON.stringify(source) : indented;
	} catch {
		throw new DescriptionError(
			'The description contains itself, or a value that JSON cannot hold.',
		);
	}
}

export function parseDocument(source: unknown): Document {
	const text = toText(source);
	const document = remember(documents, text, () => orError(() => readDocument(text)));
	if (document instanceof DescriptionError) throw document;
	return document;
}

/** The entries with this name, as it is written or as clients see it. */
export function pickByName<T extends { name: string }>(entries: T[], name: string): T[] {
	const exact = entries.filter((entry) => entry.name === name);
	if (exact.length > 0) return exact;
	const safe = safeToolName(name);
	const found = entries.filter((entry) => safe !== '' && safeToolName(entry.name) === safe);
	if (found.length > 0) return found;
	const names = new Set(entries.map((entry) => entry.name).filter((each) => each !== ''));
	throw new ToolNotFoundError(clip(name, 100), byLikeness(name, names).slice(0, 3));
}

function pickEntry({ isCatalog, entries }: Document, toolName?: string): Entry {
	const [entry, second] =
		isCatalog && (toolName || (toolName === '' && entries.length > 1))
			? pickByName(entries, toolName)
			: entries;
	if (!entry) throw new DescriptionError('The catalog has no tools.');
	if (!second) return entry;
	const reason = toolName
		? `The catalog has two tools named "${toolName}". Rename one.`
		: `This is a catalog, so give a tool name: ${listSome(entries.map(({ name }) => name))}.`;
	throw new DescriptionError(reason, { line: second.line, column: 1 });
}

/** Reads a description, as text or as an object. Throws a DescriptionError with line and column. */
export function parseDescription(source: unknown, options: ParseOptions = {}): Tool {
	// An expression may give a number.
	const toolName = options.toolName?.toString().trim();
	const document = parseDocument(source);
	const { tool } = pickEntry(document, toolName);
	if (tool instanceof DescriptionError) throw tool;
	const keepsName = !toolName || document.isCatalog || toolName === tool.name;
	return keepsName ? tool : Object.freeze({ ...tool, name: toolName });
}
