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

test('ATDF with prose around it is read', () => {
	expect(read('Gets an order.\ninputs:\n  id: int').inputSchema.required).toEqual(['id']);
});
