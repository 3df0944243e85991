// What is missing from a description, or contradicts it.
import { validateArguments } from '../../arguments/validate';
import { asText, isList, isObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { crossedBounds, typesOf } from '../../schema/keywords';
import { eachSchema, inputsOf, type LintRule } from './rule';

/** JSON Schema ignores a keyword on a value of another type. */
const TYPE_KEYWORDS = [
	{
		types: ['number', 'integer'],
		keywords: ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'],
		bounds: '"minimum" and "maximum"',
	},
	{
		types: ['string'],
		keywords: ['minLength', 'maxLength', 'pattern'],
		bounds: '"minLength" and "maxLength"',
	},
	{
		types: ['array'],
		keywords: ['minItems', 'maxItems', 'uniqueItems', 'items', 'prefixItems', 'contains'],
		bounds: '"minItems" and "maxItems", or put it under "items"',
	},
	{
		types: ['object'],
		keywords: ['minProperties', 'maxProperties', 'properties', 'patternProperties'],
		bounds: '"minProperties" and "maxProperties"',
	},
];

export const AUTHOR_RULES: Record<string, LintRule> = {
	'no-description': {
		severity: 'error',
		check: (tool) => [
			!asText(tool.description) && {
				message: 'The tool has no description.',
				fix: 'Add "description" with one sentence on what it does.',
			},
		],
	},
	'no-when-to-use': {
		severity: 'warning',
		check: (tool) => [
			!asText(tool.whenToUse) && {
				message: 'The tool has no when_to_use.',
				fix: 'Add "when_to_use", so that a model can choose between tools.',
			},
		],
	},
	'undescribed-input': {
		severity: 'warning',
		check: (tool) =>
			inputsOf(tool).map(
				([name, schema]) =>
					!asText(
						graphOf(tool.inputSchema).view(isObject(schema) ? schema : true).keywords.description,
					) && {
						about: schema,
						message: `The input "${name}" has no description.`,
						fix: 'Say what it means, with its unit or an example.',
					},
			),
	},
	'invalid-default': {
		severity: 'error',
		check: eachSchema(
			(schema, name, tool) =>
				'default' in schema &&
				!graphOf(tool.inputSchema).accepts(schema, schema.default) && {
					severity: schema.default === null ? 'warning' : 'error',
					message: `The default of ${name} fails its own schema, so it is not applied.`,
					fix: 'Correct the default, or remove it and write "required: false".',
				},
		),
	},
	'invalid-example': {
		severity: 'error',
		check: (tool) => [
			...tool.examples.map((example, index) => {
				// Rules are not applied, because an example's dates grow old and it may show a refused call.
				const result = validateArguments({ ...tool, rules: [] }, example.input, {
					repair: false,
					unknownFields: 'reject',
				});
				const [first] =
					result.valid || Object.keys(example.input).length === 0 ? [] : result.errors;
				return (
					first && {
						about: example,
						message: `Example ${index + 1} fails at ${first.field}: expected ${first.expected}.`,
						fix: 'Correct the example or the input.',
					}
				);
			}),
			...eachSchema((schema, name) => {
				const examples = isList(schema.examples)
					? schema.examples
					: 'example' in schema
						? [schema.example]
						: [];
				const fails = examples.some(
					(example) => !graphOf(tool.inputSchema).accepts(schema, example),
				);
				return (
					fails && {
						message: `An example of ${name} fails its own schema.`,
						fix: 'Correct the example or the input.',
					}
				);
			})(tool),
		],
	},
	'impossible-input': {
		severity: 'error',
		check: eachSchema((schema, name, tool) => {
			const pair = crossedBounds(schema);
			if (pair)
				return {
					message: `The ${pair[0]} of ${name} is above its ${pair[1]}.`,
					fix: 'Swap or correct the two.',
				};
			const value = isList(schema.enum)
				? schema.enum.find((each) => !graphOf(tool.inputSchema).accepts(schema, each))
				: undefined;
			return (
				value !== undefined && {
					message: `${JSON.stringify(value)} is in the enum of ${name} but fails its schema.`,
					fix: 'Correct the value or the type.',
				}
			);
		}),
	},
	'misplaced-keyword': {
		severity: 'warning',
		check: eachSchema((schema, name) => {
			const types = typesOf(schema);
			if (!types) return false;
			const own = TYPE_KEYWORDS.filter((kind) => kind.types.some((type) => types.includes(type)));
			const misplaced = TYPE_KEYWORDS.filter((kind) => !own.includes(kind))
				.flatMap(({ keywords }) => keywords)
				.find((keyword) => keyword in schema);
			if (!misplaced) return false;
			return {
				message: `"${misplaced}" checks nothing on ${name}, whose type is ${types.join(' or ')}.`,
				fix: own[0]
					? `Change the type, or use ${own[0].bounds}.`
					: 'Change the type, or remove it.',
			};
		}),
	},
	'day-against-now': {
		severity: 'warning',
		check: ({ rules, inputSchema }) =>
			rules.map((rule) => {
				if (!('operand' in rule && 'clock' in rule.operand && rule.operand.clock === 'now'))
					return false;
				const graph = graphOf(inputSchema);
				const isDay = graph.view(graph.input(rule.field) ?? true).keywords.format === 'date';
				return (
					isDay && {
						about: rule,
						message: `"${rule.field}" is a day, and today began before now.`,
						fix: 'Compare it with "today".',
					}
				);
			}),
	},
};
