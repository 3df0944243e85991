const { diff, isWorthActingOn, listTools } = require('../../../core');
const { httpTool, node, selector } = require('../../../scripts/host/workflows');
const { byName, picked, rows } = require('../../support/guards');
const { findings, trigger, wired } = require('./build');

const find = httpTool('find', 'Finds customers.', 'http://127.0.0.1:1');
const behind = (parameters, tool = find) => {
	const toolbox = node('Toolbox', 'atdfToolbox', 3, parameters);
	return wired([tool, toolbox], [toolbox, trigger]);
};
const withRow = (row) => behind({ resultFields: rows({ tool: picked(find), ...row }) });
const defining = (tool) =>
	behind({ options: { definitions: `- { tool_id: ${tool}, result_fields: { hide: iban } }` } });
const own = (options, more = '') =>
	wired([
		node('own', 'atdfTool', 4, {
			describeWith: 'atdf',
			description: `description: d\ninputs: {}\n${more}`,
			workflowId: selector('1'),
			options,
		}),
		trigger,
	]);
const errors = (workflow) =>
	findings(workflow)
		.filter((finding) => isWorthActingOn(finding) && finding.severity === 'error')
		.map(({ message, fix }) => `${message} ${fix}`);

test.each([
	[withRow({ tool: byName('gone'), hide: 'iban' }), /Result Fields is for gone/],
	[withRow({ tool: byName(''), keep: 'id' }), /Result Fields has no Tool/],
	[defining('gone'), /result_fields is for gone/],
	[withRow({ hide: '={{ $json.secret }}' }), /not the path of a field/],
	[own({ hideFields: 'cards.*.pan' }), /not the path of a field/],
])('a choice that could hide nothing is an error: %#', (workflow, message) => {
	expect(errors(workflow)).toEqual([expect.stringMatching(message)]);
});

test('a whole row, and an empty one, are no errors', () => {
	expect(errors(withRow({ hide: 'iban' }))).toEqual([]);
	expect(errors(withRow({ tool: byName('') }))).toEqual([]);
});

test.each([
	[withRow({ hide: 'iban, pan' }), withRow({ hide: 'pan' }), [[true, /"iban" is no longer hid/]]],
	[behind({}), withRow({ keep: 'id, name' }), [[true, /keeps only: id, name/]]],
	[withRow({ keep: 'id' }), behind({}), [[true, /no longer limited/]]],
	[withRow({ keep: 'id' }), withRow({ keep: 'name, id' }), [[false, /"name" is now kept/]]],
	[own({}), own({ hideFields: 'iban' }), [[true, /"iban" is now hidden/]]],
	[own({}, 'result_fields: { hide: iban }'), own({ hideFields: 'iban' }), []],
	[defining('find'), withRow({ hide: 'iban' }), []],
])('diff shows a change of result fields, wherever they are set: %#', (before, after, expected) => {
	const changes = diff(listTools(before), listTools(after));
	expect(changes.map(({ breaking, message }) => [breaking, message])).toEqual(
		expected.map(([breaking, message]) => [breaking, expect.stringMatching(message)]),
	);
});
