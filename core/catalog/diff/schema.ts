import type { JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { ownChanges, typeNames, type SchemaChange } from './keywords';

/** A union's branches. A list of types is a union too. */
function alternatives(schema: Schema, { branches, types = [] }: View): Schema[] {
	return (
		branches ??
		(types.length > 1
			? types.map((type) => ({ allOf: [schema, { type }] }))
			: [{ allOf: [schema] }])
	);
}

function exclusivity(before: View, after: View, field: string): SchemaChange[] {
	const isNowExclusive = 'anyOf' in before.keywords && 'oneOf' in after.keywords;
	return isNowExclusive
		? [{ field, message: 'may now fit only one of its alternatives', narrows: true }]
		: [];
}

export function diffSchemas(beforeRoot: JsonObject, afterRoot: JsonObject): SchemaChange[] {
	const [oldGraph, newGraph] = [graphOf(beforeRoot), graphOf(afterRoot)];
	const compared = new Map<Schema, Set<Schema>>();

	function compareBranches(before: Schema[], after: Schema[], field: string): SchemaChange[] {
		const weight = (changes: SchemaChange[]): number =>
			changes.length + 100 * changes.filter(({ narrows }) => narrows).length;
		const matched = new Set<Schema>();
		const changes = before.flatMap((old): SchemaChange | SchemaChange[] => {
			const options = after.map((now) => ({ now, changes: compare(old, now, field) }));
			const [best] = options.sort((a, b) => weight(a.changes) - weight(b.changes));
			const types = oldGraph.view(old).types ?? [];
			const sharesType = (now: Schema): boolean =>
				typeNames(newGraph.view(now))?.some((type) => types.includes(type)) ?? true;
			if (types.length > 0 && !after.some(sharesType))
				return { field, message: `types removed: ${types.join(', ')}`, narrows: true };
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
			const word = isRequired ? 'required' : 'optional';
			if (old === undefined && now !== undefined)
				return [{ field, message: `added as ${word}`, narrows: isRequired }];
			const need = { field, message: `now ${word}`, narrows: isRequired, widens: wasRequired };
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
				? [
						...compareBranches(
							alternatives(beforeSchema, before),
							alternatives(afterSchema, after),
							field,
						),
						...exclusivity(before, after, field),
					]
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
						...before.patterns.flatMap(([source, old]) =>
							compare(
								old,
								after.patterns.find(([other]) => other === source)?.[1] ?? true,
								`${field}.*`,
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
