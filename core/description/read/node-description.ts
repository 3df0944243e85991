// The Description of one of n8n's own tool nodes is prose, unless its author meant it as ATDF.
import { LRUCache } from 'lru-cache';

import { remember } from '../../json';
import { LIMITS } from '../../limits';
import { KEYWORDS } from '../../schema/keywords';
import { misspellings } from '../../words';
import { DescriptionError, NotAtdfError, orError } from '../error';
import type { Tool } from '../tool';
import type { Entry } from './catalog';
import { parseDocument, pickEntry } from './parse';
import { isPartial } from './text/attempt';
import { TOP_KEYS } from './text/lines';
import { withoutSamples } from './text/samples';

/** A key that starts a line or an entry in braces, and the start of its value. */
const ENTRY =
	/(?:^[ \t]*(?:- +)?|(?:[{,]|\\n) *)["“']?([\w$]{2,30})["”']? *:(?= *([^\n,}]{0,80}))/gm;
const OWN_KEYS =
	'how_to_use when_to_use tool_id inputSchema outputSchema at_least_one_of synonyms sensitive result_fields'.split(
		' ',
	);
const INPUT_KEYS = ['inputs', 'parameters', 'properties', 'tools'];
const RULE_KEYS = ['field', 'name'];

interface KeyAndValue {
	key: string;
	value: string;
}

const isOneOf = (keys: readonly string[], key: string): boolean =>
	/^[a-z$]/.test(key) && misspellings(key, keys).length > 0;

/** `type: integer` and `inputs: [`, where `type: the kind of order` is prose. */
function isStructure({ key, value }: KeyAndValue): boolean {
	if (/^[[{]/.test(value)) return KEYWORDS.has(key) || TOP_KEYS.includes(key);
	return (KEYWORDS.has(key) || RULE_KEYS.includes(key)) && /^\S+\s*(#.*)?$/.test(value);
}

function opensWithKey(text: string): boolean {
	const first = text.split('\n').find((line) => !/^\s*(#|---|```|~~~|$)/.test(line)) ?? '';
	return isOneOf(TOP_KEYS, /^\s*(?:- +)?["“']?([\w$]{2,30})["”']? *:/.exec(first)?.[1] ?? '');
}

/** The lines directly under `inputs:`, as far as they line up and have no brackets. */
const INPUT_LINES = /(?<=^ {0,40}inputs: ?)(\r?\n[ \t-]+)\w[^\n{[]*$(?:\1\w[^\n{[]*$)*/gm;
const EXPLAINED_IN_WORDS = /^[ \t-]+\w+: \p{L}+ \p{L}/mu;

function isMeantAsAtdf(text: string): boolean {
	// Beside `to: the address`, `format: html` is one more input that is explained, and no keyword.
	const rest = text.replace(INPUT_LINES, (lines) => (EXPLAINED_IN_WORDS.test(lines) ? '' : lines));
	const entries = [...rest.matchAll(ENTRY)].map(([, key = '', value = '']) => ({ key, value }));
	const has = (keys: string[]): boolean => entries.some(({ key }) => isOneOf(keys, key));
	if (opensWithKey(text) || has(OWN_KEYS) || isPartial(text) || entries.some(isStructure))
		return true;
	return has(['description']) && has(INPUT_KEYS);
}

/** A description in a node's own Description, with all of that text and the prose in it. */
export interface NodeEntry extends Entry {
	text: string;
	prose: string;
}

function readEntry(text: string): NodeEntry | DescriptionError {
	const entry = orError(() => {
		const document = parseDocument(text, true);
		return { ...pickEntry(document), text, prose: document.prose };
	});
	const tool = entry instanceof DescriptionError ? entry : entry.tool;
	const isProse = tool instanceof DescriptionError && !isMeantAsAtdf(text);
	return isProse ? new NotAtdfError() : entry;
}

function classify(text: string): NodeEntry | DescriptionError {
	const entry = readEntry(text);
	if (entry instanceof NotAtdfError) return entry;
	const rest = readEntry(withoutSamples(text));
	return rest instanceof NotAtdfError ? rest : entry;
}

const classified = new LRUCache<string, NodeEntry | DescriptionError>({
	max: 2500,
	maxSize: 16 * LIMITS.descriptionBytes,
	sizeCalculation: (_entry, text) => text.length + 1,
});

/**
 * The description in a node's own Description, for `layOver`. It is undefined for prose, also for
 * prose with a sample or a JSON Schema in it. Throws a DescriptionError for broken YAML or JSON.
 */
export function descriptionInNode(text: string): NodeEntry | undefined {
	const entry = remember(classified, text, () => classify(text));
	if (entry instanceof NotAtdfError) return undefined;
	if (entry instanceof DescriptionError) throw entry;
	return entry;
}

export function parseNodeDescription(text: string): Tool {
	const tool = descriptionInNode(text)?.tool ?? new NotAtdfError();
	if (tool instanceof DescriptionError) throw tool;
	return tool;
}
