import { isList, parseJson } from '../json';

export function allowedNames(value: unknown): string[] {
	if (isList(value)) return value.flatMap(allowedNames);
	if (typeof value !== 'string') return [];
	const list = parseJson(value);
	return isList(list) ? allowedNames(list) : value.split(/[\s,]+/).filter((name) => name !== '');
}
