import { LRUCache } from 'lru-cache';

import { remember } from '../../json';
import { LIMITS } from '../../limits';
import { byLikeness, clip, listSome } from '../../words';
import { DescriptionError, NotAtdfError, orError, ToolNotFoundError } from '../error';
import { safeToolName } from '../name';
import type { Tool } from '../tool';
import { readDocument, type Document, type Entry } from './catalog';
import { Quoter } from './quote';
import { readPastedText } from './text';
import { withLineBreaks } from './text/line-breaks';

export interface ParseOptions {
	/** Picks a tool from a catalog, or names a single tool. */
	toolName?: string;
}

function readWithQuotes(pasted: string, mayBePartial: boolean): Document | DescriptionError {
	const text = orError(() => withLineBreaks(pasted));
	if (text instanceof DescriptionError) return text;
	const quoter = new Quoter(text);
	const document = orError(() => readDocument(readPastedText(text, mayBePartial)));
	if (document instanceof DescriptionError) return quoter.withLine(document);
	const quoted = (tool: Entry['tool']): Entry['tool'] =>
		tool instanceof DescriptionError ? quoter.withLine(tool) : tool;
	const entries = document.entries.map((entry): Entry => ({
		...entry,
		tool: quoted(entry.tool),
		readOver: (own) => quoted(entry.readOver(own)),
	}));
	return { ...document, entries };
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

/**
 * Reads all tools in a description or a catalog, with caching. Throws a DescriptionError if the
 * text as a whole cannot be read. With `mayBePartial`, a text such as `effect: reads` is no prose.
 */
export function parseDocument(source: unknown, mayBePartial = false): Document {
	const text = toText(source);
	const key = `${Number(mayBePartial)}${text}`;
	const document = remember(documents, key, () => readWithQuotes(text, mayBePartial));
	if (document instanceof DescriptionError) throw document;
	return document;
}

export function pickByName<T extends { name: string }>(entries: T[], name: string): T[] {
	const exact = entries.filter((entry) => entry.name === name);
	if (exact.length > 0) return exact;
	const safe = safeToolName(name);
	const found = entries.filter((entry) => safe !== '' && safeToolName(entry.name) === safe);
	if (found.length > 0) return found;
	const names = new Set(entries.map((entry) => entry.name).filter((each) => each !== ''));
	throw new ToolNotFoundError(clip(name, 100), byLikeness(name, names).slice(0, 3));
}

export function pickEntry({ isCatalog, entries }: Document, toolName?: string): Entry {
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
