const { DescriptionError, NotAtdfError, orError, parseNodeDescription } = require('../../../core');

const read = (text) => orError(() => parseNodeDescription(text));

test.each([
	'Gets an order.\ninputs:\n- id: the order ID',
	'Gets an order.\ninputs:\n  id: the order ID\n  type: the kind of order',
	'Gets an order.\ninputs:\n- id (string): the ID\nrules:\n- never call it twice',
	'Description: Gets an order.\ninputs:\n- id: the order ID',
	'{"id": "the order id"}',
	'{"name": "the full name", "type": "the kind of user"}',
	'["a", "b"]',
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
