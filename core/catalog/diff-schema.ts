import { canonical, omit, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import type { Schema } from '../schema/keywords';
import type { View } from '../schema/view';
import { listSome, show } from '../words';

export interface SchemaChange {
	field: string;
	message: string;
	/** Something that was allowed no longer is. That breaks callers when it is about inputs. */
	narrows?: boolean;
	/** Something new is allowed. That breaks callers when it is about results. */
	widens?: boolean;
}

type Effect = Omit<SchemaChange, 'field'>;

const WORDING = ['description', 'title', 'examples', 'example', 'deprecated'];
/** Compared through the view, or without effect on what is accepted. */
const HANDLED = [
	...'type nullable enum const properties required items prefixItems additionalItems additionalProperties anyOf oneOf'.split(
		' ',
	),
	...'$defs definitions $id $anchor $schema $comment readOnly writeOnly'.split(' '),
];

function keywordChange(keyword: string, before: unknown, after: unknown): Effect {
	const text = (value: unknown): string =>
		value === undefined ? 'none' : listSome([JSON.stringify(value)], 80);
	const message = `${keyword} changed from ${text(before)} to ${text(after)}`;
	if (WORDING.includes(keyword) || keyword.startsWith('x-'))
		return { message: `${keyword} changed` };
	// A call that relied on the old default now does something else.
	if (keyword === 'default') return { message, narrows: before !== undefined };
	if (!before && before !== 0) return { message, narrows: after !== false };
	if (!after && after !== 0) return { message, widens: true };
	const direction = /^min|Minimum$/.test(keyword) ? 1 : /^max|Maximum$/.test(keyword) ? -1 : 0;
	const tightening = direction * (Number(after) - Number(before));
	return { message, narrows: !(tightening < 0), widens: !(tightening > 0) };
}

/** How one set of allowed things became another. Undefined allows everything. */
function setChange(
	what: string,
	before: string[] | undefined,
	after: string[] | undefined,
): Effect[] {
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

const typeNames = ({ types }: View): string[] | undefined =>
	types?.flatMap((type) => (type === 'number' ? ['integer', 'number'] : type));

function ownChanges(before: View, after: View): Effect[] {
	const [old, now] = [before, after].map(({ keywords }) => omit(keywords, HANDLED)) as [
		JsonObject,
		JsonObject,
	];
	const keywords = [...new Set([...Object.keys(old), ...Object.keys(now)])].filter(
		(key) => canonical(old[key]) !== canonical(now[key]),
	);
	const [wasClosed, isClosed] = [before.additional === false, after.additional === false];
	return [
		...setChange('types', typeNames(before), typeNames(after)),
		...setChange('values', before.values?.map(show), after.values?.map(show)),
		...keywords.map((keyword) => keywordChange(keyword, old[keyword], now[keyword])),
		...(wasClosed === isClosed
			? []
			: [
					{
						message: `undeclared keys are now ${isClosed ? 'refused' : 'allowed'}`,
						narrows: isClosed,
					},
				]),
	];
}

export function diffSchemas(beforeRoot: JsonObject, afterRoot: JsonObject): SchemaChange[] {
	const [oldGraph, newGraph] = [graphOf(beforeRoot), graphOf(afterRoot)];
	const compared = new Map<Schema, Set<Schema>>();

	function compareBranches(before: Schema[], after: Schema[], field: string): SchemaChange[] {
		const weight = (changes: SchemaChange[]): number =>
			changes.length + 100 * changes.filter(({ narrows }) => narrows).length;
		const matched = new Set<Schema>();
		const changes = before.flatMap((old) => {
			const options = after.map((now) => ({ now, changes: compare(old, now, field) }));
			const [best] = options.sort((a, b) => weight(a.changes) - weight(b.changes));
			if (best) matched.add(best.now);
			return best?.changes ?? [];
		});
		return matched.size < after.length
			? [...changes, { field, message: 'an alternative was added', widens: true }]
			: changes;
	}

	function compareProperties(before: View, after: View, parent: string): SchemaChange[] {
		const names = new Set([
			...before.properties.keys(),
			...after.properties.keys(),
			...before.required,
			...after.required,
		]);
		return [...names].flatMap((name): SchemaChange[] => {
			const field = parent ? `${parent}.${name}` : name;
			const [old, now] = [before.properties.get(name), after.properties.get(name)];
			const [wasRequired, isRequired] = [before.required.has(name), after.required.has(name)];
			if (old !== undefined && now === undefined)
				return [{ field, message: 'removed', narrows: true, widens: true }];
			if (old === undefined && now !== undefined)
				return [
					{
						field,
						message: `added as ${isRequired ? 'required' : 'optional'}`,
						narrows: isRequired,
					},
				];
			const need = {
				field,
				message: `now ${isRequired ? 'required' : 'optional'}`,
				narrows: isRequired,
				widens: wasRequired,
			};
			return [
				...(wasRequired === isRequired ? [] : [need]),
				...compare(old ?? true, now ?? true, field),
			];
		});
	}

	function compare(beforeSchema: Schema, afterSchema: Schema, field: string): SchemaChange[] {
		// A pair that is still being compared further up is a recursion.
		const open = compared.get(beforeSchema) ?? new Set();
		if (
			open.has(afterSchema) ||
			(beforeSchema === afterSchema && typeof beforeSchema === 'boolean')
		)
			return [];
		compared.set(beforeSchema, open.add(afterSchema));
		const [before, after] = [oldGraph.view(beforeSchema), newGraph.view(afterSchema)];
		const positions = Array.from(
			{ length: Math.max(before.tuple.length, after.tuple.length) },
			(_, index) => index,
		);
		const changes =
			before.branches || after.branches
				? compareBranches(
						before.branches ?? [{ allOf: [beforeSchema] }],
						after.branches ?? [{ allOf: [afterSchema] }],
						field,
					)
				: [
						...ownChanges(before, after).map((effect) => ({ field, ...effect })),
						...compareProperties(before, after, field),
						...compare(before.items ?? true, after.items ?? true, `${field}[]`),
						...positions.flatMap((index) =>
							compare(
								before.itemAt(index) ?? true,
								after.itemAt(index) ?? true,
								`${field}[${index}]`,
							),
						),
						...compare(before.additional || true, after.additional || true, `${field}.*`),
					];
		// Equal pairs stay marked, so that a schema with many references to it is compared once.
		if (changes.length > 0) open.delete(afterSchema);
		return changes;
	}

	const changes = compare(beforeRoot, afterRoot, '');
	return [
		...new Map(changes.map((change) => [`${change.field} ${change.message}`, change])).values(),
	];
}
