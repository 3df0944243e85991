import { isList, parseJson } from '../json';

/** The names in a value of Allowed Tools: a list, its JSON, or names with commas or spaces between. */
export function allowedNames(value: unknown): string[] {
	if (isList(value)) return value.flatMap(allowedNames);
	if (typeof value !== 'string') return [];
	const list = parseJson(value);
	return isList(list) ? allowedNames(list) : value.split(/[\s,]+/).filter((name) => name !== '');
}
