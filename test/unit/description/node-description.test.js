const {
	DescriptionError,
	descriptionInNode,
	NotAtdfError,
	orError,
	parseNodeDescription,
} = require('../../../core');

const read = (text) => orError(() => parseNodeDescription(text));

test.each([
	'Gets an order.\ninputs:\n- id: the order ID',
	'Gets an order.\ninputs:\n  id: the order ID\n  type: the kind of order',
	'Gets an order.\ninputs:\n- id (string): the ID\nrules:\n- never call it twice',
	'Description: Gets an order.\ninputs:\n- id: the order ID',
	'{"id": "the order id"}',
	'{"name": "the full name", "type": "the kind of user"}',
	'["a", "b"]',
	'Sends mail.\ninputs:\n  to: the address\n  format: html',
	'Sends mail.\r\ninputs:\r\n- type: html\r\n- to: the address',
])('%j is prose', (text) => {
	expect(read(text)).toBeInstanceOf(NotAtdfError);
});

test.each([
	'description: Gets an order.\ninputs: the id of the order',
	'description: Gets an order.\nparameters:\n  id: the order number',
	'---\ninputs:\n  id: intger\n---',
	'{"description": "d", "inputs": {"id": "intger"}}',
	'{"description": "d", "inputs": {"id": "int"}',
	'Gets orders.\n---\nwhen_to_use: always\n---',
	'Here it is:\ndescription: Gets an order.\ninputs:\n  id: intger',
	'Gets an order.\ninputs:\n- name: id\n  type: intger',
	'Gets an order.\ninputs: { id: intger }',
	'Gets orders.\ninputs:\n  limit: int\n  maximum: 50',
	'Gets orders.\ninputs:\n  to: the address\n  limit:\n    maximum: 50',
	'Gets an order.\ninputs:\n  id: int\nsensitive:\n  - pin',
	'Gets an order.\ninputs:\n  id: int\nrules:\n  - { field: di, gt: id }',
])('%j is broken ATDF', (text) => {
	expect(read(text)).toBeInstanceOf(DescriptionError);
	expect(read(text)).not.toBeInstanceOf(NotAtdfError);
});

const SCHEMA = {
	type: 'object',
	description: 'A user.',
	properties: { name: { type: 'string', description: 'The name.' } },
};
const SAMPLES = [
	JSON.stringify(SCHEMA),
	JSON.stringify(SCHEMA, null, 2),
	JSON.stringify({ ...SCHEMA, properties: { inputs: { type: 'array' } } }, null, 2),
	'{"inputs": "a text"}',
	'{"ref": "main", "inputs": {"prompt": "text"}}',
	'{\n  "name": "Ann",\n  "description": "A user",\n  "type": "admin",\n  "tools": ["saw"]\n}',
	'{\n  "name": "Deal",\n  "description": "New",\n  "properties": { "amount": 5 }\n}',
	'[\n  { "id": 1, "sensitive": true, "tools": [] }\n]',
];
const PLACES = [
	(code) => `Creates a user. Send:\n\`\`\`json\n${code}\n\`\`\`\nIt returns the ID.`,
	(code) => `\`\`\`\n${code}\n\`\`\`\r\nThat is the body.`,
	(code) => `Send:\n~~~\n${code}\n~~~\nYou get:\n~~~\n${code}\n~~~`,
	(code) => `Creates a user. Send:\n\`\`\`json\n${code}`,
	(code) => `Creates a user. Send:\n${code}\nIt returns the ID.`,
];

test.each([
	...SAMPLES.flatMap((code) => PLACES.map((place) => place(code))),
	'Send:\n```yaml\ntype: object\nproperties:\n  name: { type: string }\n```',
	'Starts a run:\n```yaml\nref: main\ninputs:\n  env: prod\n```',
	'Gets orders.\neffect: none that lasts\nsensitive: no',
])('%j is prose with a sample', (text) => {
	expect(read(text)).toBeInstanceOf(NotAtdfError);
});

test.each([
	JSON.stringify(SCHEMA),
	`\`\`\`json\n${JSON.stringify(SCHEMA)}\n\`\`\``,
	'Here it is:\n```yaml\ndescription: d\ninputs: { name: string }\n```\nEnjoy.',
	'Here it is:\n```yaml\nhow_to_use:\n  inputs: { name: string }\n```',
	'Here it is:\n```json\n{"description": "d", "inputs": {"name": "string"}}\n```',
	`Here it is:\n${JSON.stringify({ description: 'd', inputSchema: SCHEMA }, null, 2)}`,
	'description: |\n  Send:\n  ```\n  {"name": "Ann"}\n  ```\ninputs: { name: string }',
])('%j is a description', (text) => {
	expect(Object.keys(read(text).inputSchema.properties)).toEqual(['name']);
});

test('ATDF with prose around it is read', () => {
	expect(read('Gets an order.\ninputs:\n  id: int').inputSchema.required).toEqual(['id']);
});

test.each([
	'description: d\noutputSchema:\n  type: object',
	'description: d\noutput_schema: { required: [id] }',
	'{"description": "d", "outputSchema": {"type": "object"}}',
	'description: d\nannotations:\n  readOnlyHint: true',
	'description: d\ntime_zone: Europe/Berlin',
	'description: d\neffect: Adds',
])('%j is a partial description', (text) => {
	const own = { description: 'own', inputSchema: { type: 'object', properties: {} } };
	expect(descriptionInNode(text).readOver(own).description).toBe('d');
});

test.each([
	['inputs:\n  – name: id\n    type: string', 3],
	['inputs:\n- name: a\n  type: string\n— name: b\n  type: string', 5],
	['inputs:\n  - name: id\n    enum:\n      • a\n      • b', 5],
])('the sign in place of a hyphen is named in %j', (text, line) => {
	expect(read(`description: d\n${text}`)).toMatchObject({
		line,
		reason: expect.stringContaining('plain hyphen'),
	});
});
