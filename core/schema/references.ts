import { getOwn, isList, isObject, type JsonObject } from '../json';
import { isSchema, walkSchema, type Schema } from './keywords';

/** Finds what a `$ref` points to inside one schema. Nothing is ever fetched. */
export type Resolver = (reference: string) => Schema | undefined;

function decodeStep(step: string): string {
	try {
		return decodeURIComponent(step).replaceAll('~1', '/').replaceAll('~0', '~');
	} catch {
		return step;
	}
}

/** Escapes a key for use in a `$ref`: `a/b` becomes `a~1b`. */
export function pointerStep(key: string): string {
	return key
		.replaceAll('~', '~0')
		.replaceAll('/', '~1')
		.replaceAll('%', '%25')
		.replaceAll('#', '%23');
}

function namedSchemas(root: JsonObject): Map<string, JsonObject> {
	const named = new Map<string, JsonObject>();
	walkSchema(root, (schema) => {
		if (typeof schema.$id === 'string') named.set(schema.$id.replace(/#$/, ''), schema);
		if (typeof schema.$anchor === 'string') named.set(`#${schema.$anchor}`, schema);
	});
	return named;
}

export function resolverFor(root: JsonObject): Resolver {
	let named: Map<string, JsonObject> | undefined;
	const byName = (name: string): JsonObject | undefined => (named ??= namedSchemas(root)).get(name);

	return (reference) => {
		const [base = '', fragment = ''] = reference.split('#');
		if (fragment !== '' && !fragment.startsWith('/')) return byName(`#${fragment}`);
		let target: unknown = base === '' ? root : byName(base);
		for (const step of fragment.split('/').slice(1).map(decodeStep)) {
			if (isList(target)) target = target[Number(step)];
			else target = isObject(target) ? getOwn(target, step) : undefined;
		}
		return isSchema(target) ? target : undefined;
	};
}
