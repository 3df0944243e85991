const {
	getSchema,
} = require('n8n-core/dist/execution-engine/node-execution-context/utils/create-node-as-tool');
const { convert, parseDescription, validateArguments } = require('../../../core');
const {
	atdfTool,
	chain,
	node,
	start,
	toolWorkflow,
	workflow,
} = require('../../../scripts/host/workflows');
const { fc } = require('../../support/arbitraries');
const { inputTypes } = require('../../support/inputs');
const { ai, gmail, problems, toolbox, trigger, wired } = require('./build');

const inputsOf = ({ text }) => inputTypes(parseDescription(text).inputSchema);

/** Call n8n Workflow Tool, from each column's name, value and more about it. */
function caller(columns, description = 'Runs.') {
	const tool = toolWorkflow('run', description, 'sub', Object.fromEntries(columns));
	tool.parameters.workflowInputs.schema = columns.map(([id, , more]) => ({ id, ...more }));
	return tool;
}

test.each([
	['native-before', { to: 'string' }, undefined],
	['column-type', { files: 'array' }, undefined],
	['no-inputs', {}, { op: 'list' }],
	['spaced-column', { ' item_1': 'string', item_2: 'string' }, undefined],
	['constant-expression', { a: 'string' }, { op: 'update' }],
])('the draft of %s', (name, inputs, fixed) => {
	const [draft] = convert(require(`../../fixtures/exports/${name}.json`));
	expect([inputsOf(draft), draft.fixed_inputs]).toEqual([inputs, fixed]);
});

test.each([
	["={{ 'update' }}", 'string', 'update'],
	['={{ 5 }}', 'number', 5],
	['=5', 'number', 5],
	['={{ [1, 2] }}', 'array', [1, 2]],
	['=true', 'boolean', true],
	["={{ 'a' }}{{ 'b' }}", 'string', undefined],
	['={{ `${$json.id}` }}', 'string', undefined],
])('%s in a column of the type %s is the fixed input %j', (value, type, fixed) => {
	expect(convert(caller([['op', value, { type }]]))[0].fixed_inputs?.op).toEqual(fixed);
});

test.each([
	[
		'a removed column',
		[
			['a', ai("'a'"), { removed: true }],
			['b', ai("'b'")],
		],
		{ b: 'string' },
	],
	[
		'an empty default of a number',
		[['n', ai("'n', '', 'string', ''"), { type: 'number' }]],
		{ n: 'number?' },
	],
	[
		'a column that takes the free text',
		[
			['query', undefined],
			['op', 'x'],
		],
		{ query: 'string' },
	],
	[
		'a key named like a fixed field',
		[
			['op', 'x'],
			['b', "=Do {{ $fromAI('op') }}"],
		],
		{ op_value: 'string' },
	],
])('%s', (_about, columns, inputs) => {
	expect(inputsOf(convert(JSON.stringify(caller(columns)))[0])).toEqual(inputs);
});

describe('any draft reads back', () => {
	const words = fc.oneof(
		fc.string({ unit: fc.constantFrom(...'ab :#-"\'`{}[]\n\t*&|é'), maxLength: 20 }),
		fc.constantFrom('null', '1.10', '---\nNote: a\n---', '```json\n{}\n```', '“a”'),
	);
	const VALUES = { string: 'tea', number: 2, boolean: true, json: { a: 1 } };
	const call = fc.record({
		type: fc.constantFrom(...Object.keys(VALUES)),
		description: words,
		isOptional: fc.boolean(),
	});
	const expression = (key, { type, description, isOptional }) =>
		ai(
			[
				`'${key}'`,
				`\`${description.replaceAll('`', '\\`')}\``,
				`'${type}'`,
				...(isOptional ? [JSON.stringify(VALUES[type])] : []),
			].join(', '),
		);
	const named = (name, value) =>
		fc.uniqueArray(fc.tuple(name, value), { selector: ([key]) => key, maxLength: 4 });
	const KEYS = ['a', 'item_1', 'item_2', 'name', 'type', 'required', 'description', '1', 'no'];
	const runs = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) };

	test("and gives the verdicts of n8n's schema for an app node", () => {
		const sent = fc.dictionary(fc.constantFrom(...KEYS), fc.constantFrom(...Object.values(VALUES)));
		fc.assert(
			fc.property(named(fc.constantFrom(...KEYS), call), words, sent, (calls, text, others) => {
				const fields = calls.map(([key, each]) => expression(key, each));
				const tool = gmail('send', `Sends. ${text}`, { fields });
				const [{ text: yaml }] = convert(tool);
				const draft = parseDescription(yaml);
				expect(draft.description).toBe(`Sends. ${text}`);
				const right = calls.map(([key, { type }]) => [key, VALUES[type]]);
				for (const args of [
					Object.fromEntries(right),
					Object.fromEntries(right.slice(1)),
					others,
				]) {
					const theirs = getSchema(tool).safeParse(args);
					const ours = validateArguments(draft, args, { repair: false });
					expect([ours.valid, ours.value]).toEqual([theirs.success, theirs.data]);
				}
				const pasted = gmail('send', yaml, { fields });
				expect(problems(wired([pasted, toolbox(), trigger]))).toEqual([]);
			}),
			runs,
		);
	});

	test('and fills the fields that a sub-workflow got, in their types', () => {
		const TYPES = { ...VALUES, json: undefined, array: [1], object: { a: 1 } };
		const type = fc.constantFrom('string', 'number', 'boolean', 'array', 'object');
		const column = fc.record({ type, call: fc.option(call), isExpression: fc.boolean() });
		const name = fc.constantFrom(...KEYS, ' item_1', 'Item 1', 'größe', 'a: b');
		fc.assert(
			fc.property(named(name, column), (columns) => {
				fc.pre(columns.length > 0);
				const mapped = columns.map(([id, each], index) => {
					const constant = each.isExpression
						? `={{ ${JSON.stringify(TYPES[each.type])} }}`
						: TYPES[each.type];
					return [id, each.call ? expression(`key${index}`, each.call) : constant, each];
				});
				const [draft] = convert(caller(mapped));
				const asked = columns.filter(([, each]) => each.call);
				const expected = asked.map(([id, each]) => [
					id,
					each.type + (each.call.isOptional ? '?' : ''),
				]);
				expect(inputsOf(draft)).toEqual(Object.fromEntries(expected));
				const item = (some) => Object.fromEntries(some.map(([id, each]) => [id, TYPES[each.type]]));
				const { value } = validateArguments(parseDescription(draft.text), item(asked));
				expect({ ...value, ...draft.fixed_inputs }).toEqual(item(columns));
			}),
			runs,
		);
	});
});

describe("a sub-workflow's trigger", () => {
	const sub = (parameters) =>
		workflow('SWF_Book room', chain(start(parameters), node('Work', 'noOp', 1)), { id: 'sub' });
	const values = [
		{ name: 'guest' },
		{ name: 'nights', type: 'number' },
		{ name: 'x', type: 'any' },
	];
	const listing = sub({ workflowInputs: { values } });

	test.each([
		[listing, { guest: 'string', nights: 'number', x: 'undefined' }],
		[
			sub({ inputSource: 'jsonExample', jsonExample: '{"rooms":[1],"late":true}' }),
			{ rooms: 'array', late: 'boolean' },
		],
	])('gives a draft with its fields', (source, inputs) => {
		const [draft] = convert(source);
		expect([draft.name, inputsOf(draft)]).toEqual(['Book_room', inputs]);
	});

	test('gives a draft that keeps the keys which its example lacks inside a field', () => {
		const jsonExample = '{"guest":{"name":"Ana"},"rooms":[{"size":1}]}';
		const [{ text }] = convert(sub({ inputSource: 'jsonExample', jsonExample }));
		const call = { guest: { name: 'Bo', age: 7 }, rooms: [{ size: 2, floor: 3 }] };
		expect(validateArguments(parseDescription(text), call).value).toEqual(call);
	});

	test('is named as skipped when it accepts all data', () => {
		expect(convert(sub())).toEqual([
			{ name: 'Book_room', skipped: expect.stringMatching(/no fields/) },
		]);
	});

	test('gives no second draft beside the tool that calls it', () => {
		const server = wired([atdfTool('book', 'description: d\ninputs: []', 'sub'), trigger]);
		expect(convert([server, listing]).map(({ name }) => name)).toEqual(['book']);
	});
});

test('a bad tool is reported in its place, and throws only when it is alone', () => {
	const bad = { name: 'bad', description: 'd', inputs: { a: 'strng' } };
	expect(convert([bad, { name: 'good', description: 'd', inputs: [] }], 'mcp')).toMatchObject([
		{ name: 'bad', error: expect.stringMatching(/Unknown type "strng"/) },
		{ definition: { name: 'good' } },
	]);
	expect(() => convert([bad])).toThrow(/Unknown type "strng"/);
});
