// The Description of one of n8n's own tool nodes is prose, unless its author meant it as ATDF.
import { KEYWORDS } from '../../schema/keywords';
import { misspellings } from '../../words';
import { DescriptionError, NotAtdfError, orError } from '../error';
import type { Tool } from '../tool';
import { parseDescription } from './parse';
import { TOP_KEYS } from './text/lines';

/** A key that starts a line or an entry in braces, and the start of its value. */
const ENTRY =
	/(?:^[ \t]*(?:- +)?|(?:[{,]|\\n) *)["“']?([\w$]{2,30})["”']? *:(?= *([^\n,}]{0,80}))/gm;
const OWN_KEYS =
	'how_to_use when_to_use tool_id inputSchema outputSchema at_least_one_of synonyms sensitive'.split(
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

function isMeantAsAtdf(text: string): boolean {
	const entries = [...text.matchAll(ENTRY)].map(([, key = '', value = '']) => ({ key, value }));
	const has = (keys: string[]): boolean => entries.some(({ key }) => isOneOf(keys, key));
	if (opensWithKey(text) || has(OWN_KEYS) || entries.some(isStructure)) return true;
	return has(['description']) && has(INPUT_KEYS);
}

/** As `parseDescription`, but prose that only resembles ATDF throws a NotAtdfError too. */
export function parseNodeDescription(text: string): Tool {
	const tool = orError(() => parseDescription(text));
	if (!(tool instanceof DescriptionError)) return tool;
	throw tool instanceof NotAtdfError || isMeantAsAtdf(text) ? tool : new NotAtdfError();
}
