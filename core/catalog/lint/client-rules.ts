// What MCP clients and model APIs are reported to refuse. One refused tool can fail a whole request.
import { SAFE_KEY, SAFE_NAME, safeToolName } from '../../description/name';
import { asList, isList } from '../../json';
import type { Remark } from '../finding';
import { eachSchema, inputsOf, type LintRule } from './rule';

/** Claude Code cuts a tool's text here. */
const LONGEST_TEXT = 2048;

const refused = (what: string, fix: string): Remark => ({
	message: `Some clients refuse ${what}.`,
	fix,
});

export const CLIENT_RULES: Record<string, LintRule> = {
	'unsafe-name': {
		severity: 'warning',
		check({ name }) {
			const safe = safeToolName(name);
			if (name === '' || (SAFE_NAME.test(name) && safe)) return [];
			const fix = safe
				? `Name it "${safe}", as ATDF Workflow Tool does.`
				: 'Use Latin letters, digits and underscores.';
			return [{ ...refused(`the name "${name}"`, fix), severity: safe ? 'warning' : 'error' }];
		},
	},
	'unsafe-key': {
		severity: 'error',
		check: (tool) =>
			inputsOf(tool).map(
				([name, about]) =>
					!SAFE_KEY.test(name) && {
						about,
						...refused(
							`the input name "${name}"`,
							'Use up to 64 Latin letters, digits, "_", "." and "-".',
						),
					},
			),
	},
	'long-description': {
		severity: 'warning',
		check(_tool, text = '') {
			const { length } = text;
			return [
				length > LONGEST_TEXT && {
					message: `The text has ${length} characters, and some clients cut it at ${LONGEST_TEXT}.`,
					fix: 'Shorten it, and put details in the inputs that they are about.',
				},
			];
		},
	},
	'root-combinator': {
		severity: 'warning',
		check: ({ inputSchema: about }) =>
			['oneOf', 'anyOf', 'allOf'].map(
				(keyword) =>
					keyword in about && {
						about,
						...refused(
							`"${keyword}" at the root of a schema`,
							'List the inputs flat and use rules. ATDF Workflow Tool flattens it for you.',
						),
					},
			),
	},
	'root-without-properties': {
		severity: 'warning',
		check: ({ inputSchema: about }) => [
			!('properties' in about) && {
				about,
				...refused('a schema without "properties"', 'Add "properties: {}".'),
			},
		],
	},
	'schema-reference': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				'$ref' in schema &&
				refused(
					`the "$ref" in ${name}`,
					'Write the schema out. ATDF Workflow Tool does that for you.',
				),
		),
	},
	'type-array': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				isList(schema.type) &&
				refused(
					`the list of types in ${name}`,
					'Use one type, with "required: false" in place of null.',
				),
		),
	},
	'const-keyword': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				'const' in schema && refused(`"const" in ${name}`, 'Use an enum with one value.'),
		),
	},
	'non-text-enum': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				asList(schema.enum).some((value) => typeof value !== 'string' && value !== null) &&
				refused(
					`an enum of anything but text, as in ${name}`,
					'Use "type: string" and quote the values, or use "minimum" and "maximum".',
				),
		),
	},
	'exclusive-bound': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				('exclusiveMinimum' in schema || 'exclusiveMaximum' in schema) &&
				refused(
					`"exclusiveMinimum" and "exclusiveMaximum", as in ${name}`,
					'Use "minimum" and "maximum".',
				),
		),
	},
	'array-without-items': {
		severity: 'warning',
		check: eachSchema(
			(schema, name) =>
				schema.type === 'array' &&
				!('items' in schema || 'prefixItems' in schema) &&
				refused(
					`an array without "items", such as ${name}`,
					'Add "items", or use a type such as "string[]".',
				),
		),
	},
};
