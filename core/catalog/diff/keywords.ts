// What changed in the keywords of one schema, and whether that allows more or less.
import { canonical, omit, type JsonObject } from '../../json';
import { View } from '../../schema/view';
import { listSome, show } from '../../words';

export interface SchemaChange {
	field: string;
	message: string;
	/** Something that was allowed no longer is. That breaks callers when it is about inputs. */
	narrows?: boolean;
	/** Something new is allowed. That breaks callers when it is about results. */
	widens?: boolean;
}

type KeywordChange = Omit<SchemaChange, 'field'>;

const WORDING = ['description', 'title', 'examples', 'example', 'deprecated'];
/**
 * These keywords are not compared as values: they are compared through `View`, or accept and refuse
 * nothing.
 */
const HANDLED = [
	...'type nullable enum const properties required items prefixItems additionalItems additionalProperties anyOf oneOf'.split(
		' ',
	),
	...'$defs definitions $id $anchor $schema $comment readOnly writeOnly'.split(' '),
];

const BOUNDS = [
	['minimum', 'exclusiveMinimum', 1],
	['maximum', 'exclusiveMaximum', -1],
] as const;

function keywordChange(keyword: string, before: unknown, after: unknown): KeywordChange {
	const text = (value: unknown): string =>
		value === undefined ? 'none' : listSome([JSON.stringify(value)], 80);
	const message = `${keyword} changed from ${text(before)} to ${text(after)}`;
	if (WORDING.includes(keyword) || keyword.startsWith('x-'))
		return { message: `${keyword} changed` };
	// A call that relied on the old default now does something else.
	if (keyword === 'default') return { message, narrows: before !== undefined };
	// Any change here counts both ways, because keys that a pattern allowed may now be refused.
	if (keyword === 'patternProperties') return { message, narrows: true, widens: true };
	if (keyword === 'multipleOf' && Number(before) % Number(after) === 0)
		return { message, widens: true };
	if (!before && before !== 0) return { message, narrows: after !== false };
	if (!after && after !== 0) return { message, widens: true };
	const direction = keyword.startsWith('min') ? 1 : keyword.startsWith('max') ? -1 : 0;
	const tightening = direction * (Number(after) - Number(before));
	return { message, narrows: !(tightening < 0), widens: !(tightening > 0) };
}

/** How one set of allowed things became another. Undefined allows everything. */
function setChange(
	what: string,
	before: string[] | undefined,
	after: string[] | undefined,
): KeywordChange[] {
	if (!before || !after) {
		if (before === after) return [];
		return [
			after
				? { message: `${what} limited to ${listSome(after)}`, narrows: true }
				: { message: `${what} no longer limited`, widens: true },
		];
	}
	const missing = (from: string[], others: Set<string>): string[] =>
		from.filter((each) => !others.has(each));
	const removed = missing(before, new Set(after));
	const added = missing(after, new Set(before));
	return [
		...(removed.length > 0
			? [{ message: `${what} removed: ${listSome(removed)}`, narrows: true }]
			: []),
		...(added.length > 0 ? [{ message: `${what} added: ${listSome(added)}`, widens: true }] : []),
	];
}

export const typeNames = ({ types }: View): string[] | undefined =>
	types?.flatMap((type) => (type === 'number' ? ['integer', 'number'] : type));

function comparable({ keywords, parts }: View): JsonObject {
	const result = omit(keywords, HANDLED);
	const patterns = parts.flatMap(({ pattern }) => pattern ?? []);
	if (patterns.length > 1) result.pattern = patterns.sort();
	for (const least of ['minLength', 'minItems', 'minProperties'])
		if (result[least] === 0) result[least] = undefined;
	return result;
}

/** `exclusiveMinimum: 0` to `minimum: 0` is one bound that moved, not one gone and one new. */
function boundChange(
	old: JsonObject,
	now: JsonObject,
	[inclusive, exclusive, sign]: (typeof BOUNDS)[number],
): KeywordChange[] {
	const [before, after] = [old, now].map((keywords) => {
		const name = exclusive in keywords ? exclusive : inclusive;
		const strength = name in keywords ? sign * Number(keywords[name]) : -Infinity;
		return {
			strength,
			isExclusive: Number(name === exclusive),
			text: name in keywords ? `${name} ${keywords[name]}` : `no ${name}`,
		};
	});
	if (!before || !after || before.text === after.text) return [];
	const narrows = (after.strength - before.strength || after.isExclusive - before.isExclusive) > 0;
	return [{ message: `${after.text}, where there was ${before.text}`, narrows, widens: !narrows }];
}

export function ownChanges(before: View, after: View): KeywordChange[] {
	const [old, now] = [comparable(before), comparable(after)];
	const keywords = [...new Set([...Object.keys(old), ...Object.keys(now)])].filter(
		(key) =>
			!/^(exclusiveM|m)(in|ax)imum$/.test(key) && canonical(old[key]) !== canonical(now[key]),
	);
	const [wasClosed, isClosed] = [before.additional === false, after.additional === false];
	const closing = `undeclared keys are now ${isClosed ? 'refused' : 'allowed'}`;
	return [
		...setChange('types', typeNames(before), typeNames(after)),
		...setChange('values', before.values?.map(show), after.values?.map(show)),
		...BOUNDS.flatMap((bound) => boundChange(old, now, bound)),
		...keywords.map((keyword) => keywordChange(keyword, old[keyword], now[keyword])),
		...(wasClosed === isClosed ? [] : [{ message: closing, narrows: isClosed }]),
	];
}
