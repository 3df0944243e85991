const { diff, lintTool, listTools } = require('../../../core');
const { atdfTool2, start, workflow } = require('../../../scripts/host/workflows');
const { BOOK_TABLE_ATDF, BOOK_TABLE_FORM, rows } = require('../../support/form');
const { problems, trigger, wired } = require('./build');

const server = (tool) => wired([tool, trigger]);
const withForm = (changes, name = 'book') =>
	server(atdfTool2(name, 'sub', { ...BOOK_TABLE_FORM, ...changes }));

test('to diff, the form and the ATDF that says the same are one tool', () => {
	const before = listTools(withForm({ describeWith: 'atdf', description: BOOK_TABLE_ATDF }));
	expect(diff(before, listTools(withForm()))).toEqual([]);
	const narrower = withForm({ inputs: rows({ guests: { rules: { maximum: 2 } } }) });
	expect(diff(before, listTools(narrower))).toContainEqual(
		expect.objectContaining({ breaking: true, message: expect.stringContaining('guests') }),
	);
});

test('lint and audit read the form', () => {
	const [{ tool }] = listTools(withForm({ inputs: rows({ guests: { rules: { default: 'x' } } }) }));
	expect(lintTool(tool).map(({ rule }) => rule)).toContain('invalid-default');

	const fields = (...values) => ({
		...workflow('sub', [[start({ workflowInputs: { values } })]]),
		id: 'sub',
	});
	const all = [{ name: 'guests', type: 'number' }, { name: 'area' }, { name: 'note' }];
	expect(problems(withForm(), fields(...all))).toEqual([]);
	expect(problems(withForm(), fields(...all.slice(1)))).toHaveLength(1);
	const crossed = withForm({ inputs: rows({ guests: { rules: { minimum: 9, maximum: 8 } } }) });
	expect(problems(crossed, fields(...all))).toEqual(['broken-form book']);
});

test.each([
	['ATDF Workflow Tool', 'Book a table', 'book_a_table'],
	['ATDF Workflow Tool2', 'SWF_find', 'find'],
	['Reserve', 'Book a table', 'Reserve'],
	['ATDF Workflow Tool', '予約', 'ATDF_Workflow_Tool'],
])('the node %j with the workflow %j is the tool %j', (name, cachedResultName, expected) => {
	const workflowId = { __rl: true, mode: 'list', value: 'sub', cachedResultName };
	expect(listTools(withForm({ workflowId }, name))[0].name).toBe(expected);
});

describe('version 3', () => {
	const tool = (changes, name = 'Node') => ({
		...atdfTool2(name, 'sub', { ...BOOK_TABLE_FORM, toolName: 'book', ...changes }),
		typeVersion: 3,
	});

	test('the field that collects the sent inputs has to be in the trigger', () => {
		const sub = (...names) => ({
			...workflow('sub', [
				[start({ workflowInputs: { values: names.map((name) => ({ name })) } })],
			]),
			id: 'sub',
		});
		const collecting = server(tool({ options: { sentField: 'sent' } }));
		expect(problems(collecting, sub('guests', 'area', 'note', 'sent'))).toEqual([]);
		expect(problems(collecting, sub('guests', 'area', 'note'))).toEqual(['trigger-mismatch Node']);
	});

	test('so has a row of Fixed Inputs', () => {
		const values = ['guests', 'area', 'note'].map((name) => ({ name }));
		const sub = { ...workflow('sub', [[start({ workflowInputs: { values } })]]), id: 'sub' };
		const options = { fixedInputRows: { values: [{ name: 'tenant', value: 'a' }] } };
		expect(problems(server(tool({ options })), sub)).toEqual(['trigger-mismatch Node']);
	});

	test('rules for a field that is gone, and a copied Tool Name, are errors', () => {
		const name = { __rl: true, mode: 'list', value: 'gone' };
		const orphaned = tool({ inputs: { values: [{ name, rules: { maximum: 2 } }] } });
		expect(problems(server(orphaned))).toContain('broken-form Node');
		expect(problems(wired([tool(), trigger], [tool({}, 'Copy'), trigger]))).toContain(
			'duplicate-tool Copy',
		);
	});
});
