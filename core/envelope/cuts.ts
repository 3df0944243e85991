// Says in `meta.truncated` what a cut envelope lacks, so that a model does not take it for the whole.
import {
	asList,
	byteSize,
	getOwn,
	isList,
	isObject,
	withoutUndefined,
	type JsonObject,
} from '../json';
import { clip } from '../words';

/** The keys of `meta.truncated` that list cuts. They count items, characters and keys. */
const KINDS = ['lists', 'texts', 'objects'] as const;

export interface Cut {
	kind: (typeof KINDS)[number];
	/** Such as `data.records` or `data.items[0].body`. */
	path: string;
	kept: number;
	total: number;
	/** Whether other values stand beside it. A cursor can have any name, so each of them may be one. */
	hasCompany?: boolean;
}

const LONGEST_PATH = 100;
const FEWEST_NAMED = 3;

/** The count that `{ items, count }` has beside its list is no cursor. */
const hasSeveralValues = (object: JsonObject): boolean =>
	Object.keys(object).filter((key) => key !== 'count').length > 1;

/** Compares a value with what is left of it. A part that was kept whole must be the same object. */
export function cutsOf(whole: unknown, left: unknown, path = 'data', hasCompany = false): Cut[] {
	const cut = (kind: Cut['kind'], kept: number, total: number): Cut[] =>
		kept < total ? [{ kind, path: clip(path, LONGEST_PATH), kept, total, hasCompany }] : [];
	if (whole === left) return [];
	// A text that was cut ends in an ellipsis.
	if (typeof whole === 'string' && typeof left === 'string')
		return cut('texts', left.length - 1, whole.length);
	if (isList(whole) && isList(left)) {
		const inFirst = left.length > 0 ? cutsOf(whole[0], left[0], `${path}[0]`, hasCompany) : [];
		return [...cut('lists', left.length, whole.length), ...inFirst];
	}
	if (!isObject(whole) || !isObject(left)) return [];
	const keys = Object.keys(left);
	hasCompany ||= hasSeveralValues(whole);
	return [
		...cut('objects', keys.length, Object.keys(whole).length),
		...keys.flatMap((key) =>
			cutsOf(getOwn(whole, key), getOwn(left, key), `${path}.${key}`, hasCompany),
		),
	];
}

/**
 * Adds cuts to `meta.truncated`. A value that was cut before keeps its first total. Lists are named
 * first, and the cuts that do not fit in `room` bytes are counted in `other_cuts`.
 */
export function withCuts(truncated: JsonObject, cuts: Cut[], room: number): JsonObject {
	const all = KINDS.flatMap((kind) => {
		const entries = new Map(
			asList(truncated[kind])
				.filter(isObject)
				.map((entry) => [entry.path, entry]),
		);
		for (const { path, kept, total } of cuts.filter((cut) => cut.kind === kind))
			entries.set(path, { path, kept, total: entries.get(path)?.total ?? total });
		return [...entries.values()].map((entry) => ({ kind, entry }));
	});
	let used = 0;
	const named = all.filter(
		({ entry }, index) => (used += byteSize(entry)) <= room || index < FEWEST_NAMED,
	);
	const byKind = KINDS.map((kind) => {
		const entries = named.filter((each) => each.kind === kind).map(({ entry }) => entry);
		return [kind, entries.length > 0 ? entries : undefined] as const;
	});
	const others = all.length - named.length + (Number(truncated.other_cuts) || 0);
	return withoutUndefined({
		...truncated,
		...Object.fromEntries(byKind),
		other_cuts: others || undefined,
	});
}
