const { declaredInputs, parseDescription } = require('../../../core');
const { graphOf } = require('../../../core/schema/graph');

test('listing 1,000 tools again keeps the compiled schema of the tool that was called', () => {
	const tools = Array.from({ length: 1000 }, (_, n) => parseDescription(`inputs: { a${n}: int }`));
	const list = () => tools.map((tool) => [...declaredInputs(tool)]);
	list();
	const compiled = graphOf(tools[0].inputSchema);
	expect(list()[999]).toEqual(['a999']);
	expect(graphOf(tools[0].inputSchema) === compiled).toBe(true);
});
