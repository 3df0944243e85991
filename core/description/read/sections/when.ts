// Reads `when`: the conditions under which a tool's result is a declared failure.
import { withoutUndefined } from '../../../json';
import { didYouMean } from '../../../words';
import type { When } from '../../tool';
import type { Field } from '../yaml/field';

export const CONDITIONS = ['http_status', 'empty', 'message_contains', 'field', 'equals'];

function anyOf<T>(field: Field, read: (item: Field) => T): T[] | undefined {
	if (field.value === undefined) return undefined;
	const items = field.value === null ? [field] : field.items();
	return items.length > 0 ? items.map(read) : field.fail(`"${field.key}" is an empty list.`);
}

function readStatus(field: Field): number {
	const status = field.numberIfAny() ?? 0;
	if (Number.isInteger(status) && status >= 100 && status <= 599) return status;
	return field.fail(
		'"http_status" must be a number from 100 to 599, or a list such as [404, 410].',
	);
}

function readWords(field: Field): string {
	if (field.isEmpty || field.word().trim() === '') field.fail(`"${field.key}" is empty.`);
	return field.word();
}

function readValue(field: Field): unknown {
	const { value } = field;
	if (value === null) return field.isBlank ? field.fail('"equals" is empty.') : null;
	if (typeof value === 'object') field.fail('"equals" must be a plain value, or a list of them.');
	// YAML reads `007` as 7, and rounds a long ID.
	const isChanged = typeof value === 'number' && /^0\d|^\d{16,}$/.test(field.word());
	return isChanged ? field.word() : value;
}

function readEmpty(field: Field): true | undefined {
	if (field.value === undefined) return undefined;
	return field.flagIfAny() === true ? true : field.fail('"empty" can only be true.');
}

/** Fails on anything that it does not understand: half of a condition would match too much. */
export function readWhen(field: Field): When {
	const entries = field.entries();
	const all = ` Use: ${CONDITIONS.join(', ')}.`;
	if (entries.length === 0) field.fail(`"when" has no condition.${all}`);
	for (const entry of entries) {
		if (!CONDITIONS.includes(entry.key))
			entry.fail(
				`Unknown key "${entry.key}" in "when".${didYouMean(entry.key, CONDITIONS) || all}`,
			);
	}
	const path = field.get('field');
	const equals = field.get('equals');
	const hasPath = path.value !== undefined;
	if (hasPath && equals.value === undefined) path.fail('"field" needs "equals" beside it.');
	if (!hasPath && equals.value !== undefined) equals.fail('"equals" needs "field" beside it.');
	return withoutUndefined({
		httpStatus: anyOf(field.get('http_status'), readStatus),
		empty: readEmpty(field.get('empty')),
		messageContains: anyOf(field.get('message_contains'), readWords),
		field: hasPath ? readWords(path) : undefined,
		equals: anyOf(equals, readValue),
	});
}
