const { convert } = require('../../../core');
const { chain, node, start, toolWorkflow, workflow } = require('../../../scripts/host/workflows');
const { ai, findings, trigger, wired } = require('./build');

const described = (input) =>
	JSON.stringify({ tool_id: 't', description: 'd', inputs: [{ name: 'a', ...input }] });
function audited(input, mapping, { version = 2, steps = [] } = {}) {
	const validate = node('Validate', 'atdfValidate', version, { source: 'field' });
	const tool = toolWorkflow('t', described(input), 'sub', {
		a: mapping,
		atdf: '={{ $parameter.description }}',
	});
	return findings(
		wired([tool, trigger]),
		workflow('SWF_t', chain(start(), validate, ...steps), { id: 'sub' }),
	);
}
const mismatches = (...given) =>
	audited(...given).filter(({ rule }) => rule === 'mapping-mismatch');
const written = (input) =>
	JSON.parse(convert(described(input), 'nodes')[0].text).nodes[0].parameters.workflowInputs.value.a;

test.each([
	[{ type: 'integer' }, "'string', ''", /type string, so n8n refuses/],
	[{ type: 'integer' }, "'number', ''", /the required "a" arrives with 0/],
	[{ type: 'boolean' }, "'boolean', false", /the required "a" arrives with false/],
	[{ type: 'string' }, "'string', ''", /the required "a" arrives with ""/],
	[{ type: 'string', default: 'x' }, "'string', ''", /instead of its default "x"/],
	[{ type: 'integer', default: 2 }, "'number', 1", /arrives with 1 instead of its default 2/],
	[{ type: 'integer', required: false }, "'number', 0", /leaves out "a" arrives with 0/],
	[{ type: 'array', required: false }, "'json'", /n8n refuses a call without it/],
])('%j mapped as %s is reported, with the mapping that mends it', (input, rest, message) => {
	const [found, ...more] = mismatches(input, ai(`'a', '', ${rest}`), { version: 1 });
	expect([found.message, more]).toEqual([expect.stringMatching(message), []]);
	expect(found.fix).toContain(written(input).slice(1));
	expect(mismatches(input, written(input), { version: 1 })).toEqual([]);
});

test('a blank default is no mistake where ATDF Validate leaves it out', () => {
	expect(mismatches({ type: 'string' }, ai("'a', '', 'string', ''"))).toEqual([]);
	expect(mismatches({ type: 'date' }, ai("'a', '', 'string', ''"), { version: 1 })).toEqual([]);
});

test('a written mapping is reported once its input has another type', () => {
	expect(
		mismatches({ type: 'string' }, written({ type: 'integer', required: false })),
	).toHaveLength(1);
});

test('the Catalog says what n8n cannot take', () => {
	const notes = (input) => convert(described(input), 'nodes')[0].notes.join(' ');
	expect(notes({ type: 'boolean', required: false })).toMatch(/"a" is false when/);
	expect(notes({ schema: { type: ['number', 'string'] } })).toMatch(/only one type for "a"/);
	expect(() => notes({ name: 'Full Name', type: 'string' })).toThrow(
		/Rename the input "Full Name"/,
	);
});

test('a search before a list needs Always Output Data, and one before a write must not have it', () => {
	const request = (name, method) => node(name, 'httpRequest', 4.2, { method });
	const filter = (settings) => node('Filter', 'filter', 2.2, {}, settings);
	const list = node('Answer', 'atdfStandardOutput', 1, { options: { resultShape: 'list' } });
	const named = (...steps) =>
		audited({ type: 'string' }, ai("'a'"), { steps: [...steps, list] })
			.filter(({ rule }) => rule === 'no-empty-list')
			.map((each) => each.node);
	expect(named(request('Find', 'GET'), filter())).toEqual(['Filter', 'Find']);
	expect(named(filter({ alwaysOutputData: true }))).toEqual([]);
	expect(named(filter(), request('Book', 'POST'))).toEqual([]);
});
