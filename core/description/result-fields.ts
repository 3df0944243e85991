// Which fields of a result a model gets, as paths such as `address.city`.
import { asText, remember, withoutUndefined, type JsonObject } from '../json';

export interface ResultFields {
	/** Only these. Without it, all fields are kept. */
	keep?: string[];
	/** Never these. It wins over `keep`. */
	hide?: string[];
}

/** Reads `cards[0].pan` and `cards['pan']`, which n8n writes when a field is dragged into a box, as `cards.pan`. */
export const plainPath = (path: string): string =>
	path
		.trim()
		.replace(/\[(\d*|\*)\]/g, '')
		.replace(/\[(["'])(.*?)\1\]/g, '.$2')
		.replace(/^(\$(json)?)?\./, '');

/** Why one of the paths could never match, if that is so. Such a path would hide nothing. */
export function pathMistake({ keep = [], hide = [] }: ResultFields = {}): string | undefined {
	const path = [...keep, ...hide].find((each) => /^$|^=|\*|\{\{/.test(each));
	if (path === undefined) return undefined;
	return `"${path}" is not the path of a field. Write one such as cards.pan, without * or an expression.`;
}

/** The paths in a text with commas. */
export const pathsIn = (text: unknown): string[] =>
	(asText(text) ?? '').split(/[,\n]/).filter(asText).map(plainPath);

/** The paths in the boxes of a form, each a text with commas. Undefined if all are empty. */
export function fieldsOfBoxes(keep: unknown[], hide: unknown[]): ResultFields | undefined {
	const [kept, hidden] = [keep, hide]
		.map((boxes) => boxes.flatMap(pathsIn))
		.map((paths) => (paths.length > 0 ? paths : undefined));
	return (kept ?? hidden) && withoutUndefined({ keep: kept, hide: hidden });
}

/** The two options of ATDF Workflow Tool and of ATDF Standard Output. */
export const fieldsOfOptions = ({ keepFields, hideFields }: JsonObject): ResultFields | undefined =>
	fieldsOfBoxes([keepFields], [hideFields]);

export const isUnder = (path: string, parent: string): boolean =>
	path === parent || path.startsWith(`${parent}.`);

/** What is left when both choices are applied, so that neither can show what the other takes out. */
export function bothFields(a?: ResultFields, b?: ResultFields): ResultFields | undefined {
	if (!a || !b) return a ?? b;
	const inBoth = ({ keep = [] }: ResultFields, other: ResultFields): string[] =>
		keep.filter((path) => other.keep?.some((parent) => isUnder(path, parent)) ?? true);
	return withoutUndefined({
		keep: (a.keep ?? b.keep) && [...new Set([...inBoth(a, b), ...inBoth(b, a)])],
		hide: (a.hide ?? b.hide) && [...new Set([...(a.hide ?? []), ...(b.hide ?? [])])],
	});
}

/** What the paths say below `key`. A key may have dots of its own, as the column of a spreadsheet may. */
export const pathsBelow = (paths: string[], key: string): string[] =>
	paths.flatMap((path) => (path.startsWith(`${key}.`) ? path.slice(key.length + 1) : []));

/** Also reads a path such as `items.id` from inside `items`. */
export function alsoInside({ keep, hide }: ResultFields, ...keys: string[]): ResultFields {
	const both = (paths?: string[]): string[] | undefined =>
		paths && [...paths, ...keys.flatMap((key) => pathsBelow(paths, key))];
	return { keep: both(keep), hide: both(hide) };
}

/** What becomes of a field: it is left out, it stays whole, or a further choice applies to what it holds. */
export type FieldFate = FieldChoice | 'gone' | 'whole';

/** The choice at one place in a result. It remembers each key's fate, so that a row costs one look-up a field. */
export class FieldChoice {
	private readonly fates = new Map<string, FieldFate>();

	constructor(readonly fields: ResultFields) {}

	of(key: string): FieldFate {
		return remember(this.fates, key, () => {
			const { keep, hide = [] } = this.fields;
			const isKept = !keep || keep.some((path) => isUnder(key, path));
			const below = {
				keep: isKept ? undefined : pathsBelow(keep, key),
				hide: pathsBelow(hide, key),
			};
			if (below.keep?.length === 0 || hide.some((path) => isUnder(key, path))) return 'gone';
			return isKept && below.hide.length === 0 ? 'whole' : new FieldChoice(below);
		});
	}
}
