// Other dialects' ways to say what JSON Schema says: OpenAPI 3.0, draft 4, and ATDF's own flags.
import { asObject, isList, isObject, type JsonObject } from '../../../json';
import { typesOf } from '../../../schema/keywords';
import type { Field } from '../yaml/field';

/** `required: true` or `optional: false` on a property, and not JSON Schema's list of names. */
export function requiredFlag(field: Field): boolean | undefined {
	const [required, optional] = [field.get('required'), field.get('optional')];
	const isFlag =
		!isList(required.value) && (!required.isEmpty || (required.value === null && required.isBlank));
	const flag = isFlag ? required.flag() : undefined;
	if (!isRequiredFlag(optional) || optional.isEmpty) return flag;
	if (optional.flag() === flag)
		optional.fail('"optional" and "required" contradict each other. Keep one.');
	return !optional.flag();
}

/** A key that `requiredFlag` reads, or an empty list as Go writes it: `required: null`. */
export function isRequiredFlag({ key, value }: Field): boolean {
	if (key === 'optional') return !isObject(value);
	return key === 'required' && !isList(value);
}

const BOUNDS = { exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' };

export function isExclusiveFlag({ key, value }: Field): boolean {
	return Object.hasOwn(BOUNDS, key) && typeof value === 'boolean';
}

/** `minimum: 0, exclusiveMinimum: true` is `exclusiveMinimum: 0`. */
export function applyExclusiveFlags(schema: JsonObject, source: Field): void {
	for (const [exclusive, inclusive] of Object.entries(BOUNDS)) {
		const flag = source.get(exclusive);
		if (flag.value !== true || exclusive in schema) continue;
		if (!(inclusive in schema))
			flag.fail(`"${exclusive}" must be a number, or have "${inclusive}" beside it.`);
		schema[exclusive] = schema[inclusive];
		Reflect.deleteProperty(schema, inclusive);
	}
}

function namesNull(branch: unknown): boolean {
	const schema = asObject(branch);
	return schema.nullable === true || (typesOf(schema)?.includes('null') ?? false);
}

/** `nullable` widens only `type`. Generators also write it beside an enum, a union or one reference. */
export function applyNullable(schema: JsonObject): void {
	if (schema.nullable !== true) return;
	// Beside a list type, an enum is about the items.
	const values = schema.type === 'array' ? undefined : schema.enum;
	if (isList(values) && !values.includes(null)) schema.enum = [...values, null];
	if (isList(schema.allOf) && schema.allOf.length === 1 && !('anyOf' in schema)) {
		schema.anyOf = schema.allOf;
		delete schema.allOf;
	}
	for (const union of ['anyOf', 'oneOf']) {
		const branches = schema[union];
		if (isList(branches) && !branches.some(namesNull))
			schema[union] = [...branches, { type: 'null' }];
	}
}

/** OpenAPI keeps its definitions under `components.schemas`. They are read as `$defs`. */
export const componentsOf = (field: Field): Field => field.get('components').get('schemas');

export const fromComponents = (reference: string): string =>
	reference.replace(/^#\/components\/schemas\//, '#/$defs/');
