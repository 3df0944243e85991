const { z } = require('zod');

const {
	descriptionInNode,
	descriptionsIn,
	disagreements,
	layOver,
	parseDescription,
	toolOfSchema,
	validateArguments,
} = require('../../../core');
const { sample } = require('../../support/docs');

const SCHEMA = z.object({
	customer: z.string().describe('Whose orders.'),
	limit: z.number().describe('How many.').default(10),
	state: z.string().describe('Which orders.').default(''),
	tags: z.array(z.string().describe('A tag.')).optional(),
	address: z.object({ zip: z.string().describe('The ZIP.'), city: z.string() }).optional(),
});
const own = toolOfSchema('find_orders', SCHEMA, 'Finds orders.');
const OWN = own.inputSchema.properties;

const over = (text) => layOver(descriptionInNode(text), own);
const withInput = (input) => over(`inputs:\n  - ${input}`);
const faults = (tool, args) => validateArguments(tool, args).errors?.map(({ field }) => field);

const SAMPLE = `- tool_id: find_orders
  how_to_use:
    inputs:
      - { name: limit, maximum: 50 }    # its type and meaning stay the node's`;

test.each([
	['Definitions', () => descriptionsIn(SAMPLE)[0]],
	["the node's Description", () => descriptionInNode(SAMPLE)],
])('one keyword in %s changes only that keyword', (_place, entry) => {
	const tool = layOver(entry(), own);
	expect(tool.description).toBe('Finds orders.');
	expect(tool.inputSchema).toEqual({
		...own.inputSchema,
		properties: { ...OWN, limit: { ...OWN.limit, maximum: 50 } },
	});
	expect(Object.keys(tool.inputSchema.properties)).toEqual(Object.keys(OWN));
	expect(disagreements(tool, own)).toEqual([]);
	expect(faults(tool, { limit: 51 }).sort()).toEqual(['customer', 'limit']);
	expect(layOver(entry(), toolOfSchema('find_orders', SCHEMA, 'Finds orders.'))).toBe(tool);
});

test("the manual's sample limits one input", () => {
	const [entry] = descriptionsIn(sample('docs/descriptions.md', 'yaml partial'));
	expect(faults(layOver(entry, own), { customer: 'a', limit: 51 })).toEqual(['limit']);
});

test('without a node, a missing type is still an error', () => {
	expect(() => parseDescription(SAMPLE)).toThrow('has no type');
	expect(() => layOver(descriptionsIn(SAMPLE)[0])).toThrow('has no type');
});

test.each([
	['{ name: limit, type: integer }', 'limit', { ...OWN.limit, type: 'integer' }],
	['{ name: limit, default: "5" }', 'limit', { ...OWN.limit, default: 5 }],
	[
		'{ name: state, enum: [01, 02] }',
		'state',
		{ ...OWN.state, default: undefined, enum: ['01', '02'] },
	],
	['{ name: state, type: integer }', 'state', { type: 'integer', description: 'Which orders.' }],
	['{ name: state, description: Mine. }', 'state', { ...OWN.state, description: 'Mine.' }],
	[
		'{ name: tags, enum: [a] }',
		'tags',
		{ type: 'array', items: { ...OWN.tags.items, enum: ['a'] } },
	],
	[
		'{ name: address, properties: { zip: { maxLength: 5 } } }',
		'address',
		{
			...OWN.address,
			properties: {
				...OWN.address.properties,
				zip: { ...OWN.address.properties.zip, maxLength: 5 },
			},
		},
	],
])('%s keeps the rest of the input', (input, name, expected) => {
	const { inputSchema } = withInput(input);
	expect(inputSchema.properties[name]).toEqual(expected);
	expect(inputSchema.required).toEqual(['customer']);
});

test('the author can demand an input, or give it a default', () => {
	expect(faults(withInput('{ name: limit, required: true }'), { customer: 'a' })).toEqual([
		'limit',
	]);
	const tool = withInput('{ name: customer, default: me }');
	expect(validateArguments(tool, {}).value.customer).toBe('me');
	expect(disagreements(tool, own)).toEqual([]);
});

test.each([
	['{ name: limt, maximum: 50 }', /"limt", which the node does not take. Did you mean "limit"/],
	['{ name: customer, required: false }', /"customer" is optional in the description/],
	['{ name: limit, type: boolean }', /"limit" is of type boolean/],
])('%s disagrees with the node', (input, reason) => {
	expect(disagreements(withInput(input), own)).toEqual([expect.stringMatching(reason)]);
});

test.each([
	['effect: reads', { effect: 'reads' }],
	['sensitive: [customer]', { sensitive: ['customer'] }],
	['sensitive:\n  - customer', { sensitive: ['customer'] }],
	['rules:\n  - { field: limit, lt: 9 }', { rules: [{ field: 'limit' }] }],
	['rules:\n- at_least_one_of: [state, tags]', { rules: [{ atLeastOneOf: ['state', 'tags'] }] }],
	['outputs:\n  failure:\n    - code: GONE', { failures: [{ code: 'GONE' }] }],
	[
		'when_to_use: Always.\nexamples:\n  - { customer: a }',
		{ examples: [{ input: { customer: 'a' } }] },
	],
])('%j needs no inputs', (text, expected) => {
	const defined = descriptionsIn(`tool_id: find_orders\n${text}`)[0];
	for (const tool of [over(text), layOver(defined, own)]) {
		expect(tool).toMatchObject({ ...expected, description: 'Finds orders.', warnings: [] });
		expect(tool.inputSchema).toEqual(own.inputSchema);
	}
});

test('a rule on an input that nobody has is an error with its line', () => {
	expect(() => over('effect: reads\nrules: [{ field: limt, lt: 9 }]')).toThrow(
		/Line 2.*"limt" is not an input. Did you mean "limit".*The line reads/,
	);
});

test.each([
	['Finds my orders.\ninputs:\n  - { name: limit, maximum: 5 }', 'Finds my orders.'],
	['Finds my orders.\n```yaml\ninputs:\n  - { name: limit, maximum: 5 }\n```', 'Finds my orders.'],
	['Finds my orders.\n\neffect: reads', 'Finds my orders.'],
	['Here it is:\ndescription: Mine.\neffect: reads', 'Mine.'],
	['effect: reads', ''],
])("in the node's own Description, the text of %j is %j", (text, expected) => {
	const node = toolOfSchema('find_orders', SCHEMA, text);
	expect(layOver(descriptionInNode(text), node).description).toBe(expected);
});

test('a complete description is checked as written, and gains only wording and the other inputs', () => {
	const text = 'description: d\ninputs: { customer: string, limit: integer }';
	expect(over(text).inputSchema).toEqual({
		...parseDescription(text).inputSchema,
		properties: { ...OWN, limit: { type: 'integer', description: 'How many.' } },
	});
	expect(over(text).inputSchema.required).toEqual(['customer', 'limit']);
});
