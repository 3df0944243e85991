const { atdfTool, subWorkflow } = require('../../scripts/host/workflows');
const { BOOK_ROOM } = require('../support/cases');
const { n8n, serve } = require('../support/n8n');
const { githubTools, testPublic } = require('../support/public');

const described = (rest) => `description: Does <it>.\n${rest}`;
const TREE = described(`tool_id: tool.save_tree
inputSchema:
  properties:
    root: { $ref: '#/$defs/node' }
    home: { $ref: '#/$defs/place' }
    work: { $ref: '#/$defs/place' }
    anything: { description: Any value. }
    sizes: { type: array, items: { enum: [1, 2] }, uniqueItems: true }
    note: { anyOf: [{ type: string, minLength: 1 }, { type: 'null' }], description: A note. }
    rest: { type: array }
  required: [anything]
  oneOf: [{ required: [home] }, { required: [work] }]
  $defs:
    place: { type: object, properties: { zip: { type: string } }, additionalProperties: false }
    node: { type: object, properties: { value: { type: integer }, next: { $ref: '#/$defs/node' } } }
`);

let echo, mcp, listed;
beforeAll(async () => {
	echo = await n8n.publish(subWorkflow('echo'));
	mcp = await serve([
		atdfTool('Booking', BOOK_ROOM, echo),
		atdfTool('Tree', TREE, echo),
		atdfTool('Named by node', described('inputs: []'), echo),
		atdfTool('Renamed', BOOK_ROOM, echo, {
			toolName: 'book v2',
			descriptionStyle: 'atdf',
			fixedInputs: '{"email":"desk@example.com"}',
		}),
		atdfTool(
			'xml',
			described('inputs: []\nlocalization: { es: { description: Lo <hace>. } }'),
			echo,
			{ descriptionStyle: 'xml', language: 'es' },
		),
		atdfTool('Broken', described('tool_id: typo\ninputs: { x: intger }'), echo),
		atdfTool('prose', 'Finds things.', echo),
		atdfTool('bad_expression', '={{ ( }}', echo),
		atdfTool('bad_fixed', described('inputs: []'), echo, { fixedInputs: '[' }),
		{ ...atdfTool('予約', described('inputs: []'), echo), id: 'n1' },
	]);
	listed = Object.fromEntries((await mcp.list()).map((tool) => [tool.name, tool]));
});

test('names come from the option, the description or the node', () => {
	expect(Object.keys(listed)).toEqual(
		expect.arrayContaining(['book_room', 'book_v2', 'tool_save_tree', 'Named_by_node']),
	);
});

test('the schema has what the description declares, and the text does not repeat it', () => {
	expect(listed.book_room.inputSchema).toMatchObject({
		required: ['guest_name', 'email', 'check_in', 'check_out', 'room_type', 'guests'],
		properties: {
			guest_name: { type: 'string', minLength: 1 },
			email: { format: 'email' },
			check_in: { format: 'date-time' },
			room_type: { enum: ['single', 'double', 'suite'] },
			guests: { type: 'integer', minimum: 1, maximum: 4 },
			breakfast: { type: 'boolean', default: false },
			card_number: { pattern: '^[0-9]{16}$' },
			extras: { type: 'array', items: { type: 'string' } },
			address: { properties: { floor: { type: 'integer' } }, required: ['zip'] },
		},
	});
	expect(listed.book_room.description).toBe(
		'Books a hotel room.\nWhen to use: The guest has chosen dates and a room type.\nRules: check_in not before now; check_out after check_in.',
	);
});

test('references are written out, and what cannot be listed is said and enforced', async () => {
	const { inputSchema, description } = listed.tool_save_tree;
	const place = {
		type: 'object',
		properties: { zip: { type: 'string' } },
		additionalProperties: false,
	};
	expect(inputSchema).toMatchObject({
		required: ['anything'],
		properties: { home: place, work: place, rest: { items: {} } },
	});
	expect(inputSchema.properties.sizes).toMatchObject({
		items: { enum: [1, 2] },
		description: 'No repeated items.',
	});
	expect(inputSchema.properties.note).toEqual({
		anyOf: [{ type: 'string', minLength: 1 }, { type: 'null' }],
		description: 'A note.',
	});
	expect(JSON.stringify(inputSchema)).not.toMatch(/\$ref|oneOf/);
	expect(description).toContain('exactly one of home, work; root.next has the same shape as root');

	const field = async (args) =>
		(await mcp.call('tool_save_tree', { anything: 1, home: {}, ...args })).answer.data.details
			?.field;
	expect(await field({})).toBeUndefined();
	expect(await field({ work: {} })).toBe('arguments');
	expect(await field({ root: { next: { next: { value: 'x' } } } })).toBe('root.next.next.value');
});

test('styles, language and fixed inputs', () => {
	expect(listed.book_v2.description).toBe(BOOK_ROOM);
	expect(JSON.stringify(listed.book_v2.inputSchema)).not.toContain('email');
	expect(listed.xml.description).toMatch(/^<usecase>Lo &lt;hace&gt;.<\/usecase>\n<instructions>/);
});

test.each([
	['typo', /Line 3.*intger/],
	['prose', /not an ATDF/],
	['bad_expression', /syntax/],
	['bad_fixed', /Fixed Inputs/],
	['misconfigured_n1', /"予約" has no Latin letter/],
])('%s is listed as misconfigured, and answers so', async (name, cause) => {
	expect(listed[name].description).toMatch(/misconfigured/);
	expect((await mcp.call(name, {})).answer.data).toMatchObject({
		code: 'TOOL_MISCONFIGURED',
		message: expect.stringMatching(cause),
	});
});

test('a description that is edited and published again counts from the next call', async () => {
	const server = await serve([
		atdfTool('t', described('inputs: { n: { type: int, maximum: 1 } }'), echo),
	]);
	expect((await server.call('t', { n: 2 })).answer.status).toBe('error');
	await n8n.activate(
		await n8n.edit(
			server.id,
			({ nodes }) => (nodes[0].parameters.description = described('inputs: { n: int }')),
		),
	);
	expect((await server.call('t', { n: 2 })).answer.status).toBe('success');
});

testPublic("a client sees every keyword of GitHub's tools", async () => {
	const github = await serve(
		githubTools().map((tool) => atdfTool(tool.name, JSON.stringify(tool), echo)),
	);
	const seen = await github.list();
	expect(seen).toHaveLength(githubTools().length);
	for (const { name, inputSchema } of githubTools()) {
		// The order of `required` means nothing, and neither does an empty one.
		const normal = (schema) =>
			JSON.parse(
				JSON.stringify(schema, (key, value) =>
					key === 'required' ? (value.length ? value.toSorted() : undefined) : value,
				),
			);
		expect(normal(seen.find((tool) => tool.name === name).inputSchema)).toMatchObject(
			normal(inputSchema),
		);
	}
});
