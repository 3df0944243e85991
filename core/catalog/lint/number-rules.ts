// JSON numbers are exact only up to 2^53, and a rounded ID names another record.
import { asList, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { typesOf } from '../../schema/keywords';
import { View } from '../../schema/view';
import { splitWords } from '../../words';
import { eachSchema, type LintRule } from './rule';

const ID_WORDS = ['id', 'ids', 'identifier', 'snowflake'];

function staysExact({ keywords, values }: View): boolean {
	const bounds = values ?? [keywords.maximum ?? keywords.exclusiveMaximum];
	return bounds.every((bound) => Number(bound) <= Number.MAX_SAFE_INTEGER);
}

function holdsLongNumbers({ format, example, examples }: JsonObject): boolean {
	const isLong = (value: unknown): boolean =>
		Number.isInteger(value) && !Number.isSafeInteger(value);
	return format === 'int64' || format === 'uint64' || [example, ...asList(examples)].some(isLong);
}

function isNamedLikeId(name: string, { format }: JsonObject): boolean {
	const isShort = /^u?int(8|16|32)$/.test(String(format));
	return !isShort && ID_WORDS.includes(splitWords(name).at(-1) ?? '');
}

export const NUMBER_RULES: Record<string, LintRule> = {
	'numeric-id': {
		severity: 'warning',
		check: eachSchema((schema, name, tool) => {
			const types = typesOf(schema) ?? [];
			if (!types.includes('integer') || types.includes('string')) return false;
			if (staysExact(graphOf(tool.inputSchema).view(schema))) return false;
			if (!holdsLongNumbers(schema) && !isNamedLikeId(name, schema)) return false;
			return {
				message: `${name} is an integer, and one past ${Number.MAX_SAFE_INTEGER} is refused because JSON would round it.`,
				fix: `Declare it as "type: string" with "pattern: '^[0-9]+$'", or give it a "maximum" if it stays small.`,
			};
		}),
	},
};
