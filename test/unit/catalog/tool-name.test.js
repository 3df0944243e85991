const { atdfToolName, DescriptionError, orError, parseDescription } = require('../../../core');

test.each([
	['By option', 'tool_id: by_id\ndescription: d\ninputs: []', 'By_option'],
	[undefined, 'tool_id: by_id\ndescription: d\ninputs: []', 'by_id'],
	[undefined, 'description: d\ninputs: []', 'By_node'],
	['注文', 'description: d\ninputs: []', ''],
	['By option', 'tool_id: by_id\ninputs: { a: strng }', 'By_option'],
	['注文', 'tool_id: by_id\ninputs: { a: strng }', 'by_id'],
	[undefined, 'Prose.', 'By_node'],
])('the option %j and the description %j give the name %j', (toolName, source, name) => {
	const read = orError(() => parseDescription(source, { toolName }));
	const tool = read instanceof DescriptionError ? undefined : read;
	expect(atdfToolName({ toolName, tool, source, nodeName: 'By node' })).toBe(name);
});
