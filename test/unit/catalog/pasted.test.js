const fc = require('fast-check');
const { splitExpression } = require('@n8n/tournament/dist/ExpressionSplitter');
const { parseDescription, pastedValues } = require('../../../core');
const { readTemplate } = require('../../../core/workflow/pasted/template');
const w = require('../../../scripts/host/workflows');
const { mended } = require('../../support/pasted');
const { findings, toolbox, trigger, wired } = require('./build');

const A = "$fromAI('a')";
const B = "$fromAI('b')";
const OPTIONAL = "$fromAI('a', '', 'string', '')";
const NUMBER = "$fromAI('n', '', 'number')";

const get = (url, parameters) => w.httpTool('t', 'Gets.', `=${url}`, parameters);
const post = (json) => get('https://h/', { sendBody: true, jsonBody: `=${json}` });
const field = (value) =>
	get('https://h/', { sendQuery: true, queryParameters: { parameters: [{ name: 'q', value }] } });
const sql = (query, list, type = 'postgresTool', version = 2.6) =>
	w.node('t', type, version, {
		operation: 'executeQuery',
		query,
		options: list ? { queryReplacement: list } : {},
	});
const suggested = (node, tool) =>
	pastedValues(node, tool).flatMap(({ edits }) => edits.map(({ expression }) => expression));
const described = (schema, required = ['a']) =>
	parseDescription({
		name: 't',
		description: 'd',
		inputSchema: { type: 'object', properties: { a: schema }, required },
	});

test('an expression is split where n8n splits it', () => {
	const parts = fc.array(fc.constantFrom('{{', '}}', '{', '}', '\\', 'a', ' ', '\n'), {
		maxLength: 14,
	});
	const property = fc.property(parts, (all) => {
		const text = `${all.join('')} `;
		const codes = splitExpression(text).filter(({ type }) => type === 'code');
		const own = readTemplate(text).slots.map((slot) => slot.text);
		expect(own.filter(Boolean)).toEqual(codes.map((code) => code.text.trim()).filter(Boolean));
	});
	fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
	[get(`https://h/t/{{ ${A} }}/posts`), `https://h/t/{{ encodeURIComponent(${A}) }}/posts`],
	[get(`https://{{ ${A} }}.h.org/`), `https://{{ encodeURIComponent(${A}) }}.h.org/`],
	[get(`{{ $env.H }}/?q={{${A}.trim()}}`), `{{ $env.H }}/?q={{ encodeURIComponent(${A}.trim()) }}`],
	[
		get(`https://h/?q={{ ${A}?.trim() }}{{ $json?.b }}`),
		`https://h/?q={{ encodeURIComponent(${A}?.trim()) }}{{ $json?.b }}`,
	],
	[
		get(`https://h/?q={{ (${A} || 'b').trim() }}`),
		`https://h/?q={{ encodeURIComponent((${A} || 'b').trim()) }}`,
	],
	[get(`https://h/?q={{ encodeURI(${A}) }}`), `https://h/?q={{ encodeURIComponent(${A}) }}`],
	[get(`{{ 'https://h/' + ${A} }}`), `https://h/{{ encodeURIComponent(${A}) }}`],
	[get('{{ `https://h/${' + A + '}/x` }}'), `https://h/{{ encodeURIComponent(${A}) }}/x`],
	[
		get(`https://h/?x=1{{ ${A} ? '&a=' + ${A} : '' }}`),
		`https://h/?x=1{{ ${A} ? '&a=' + encodeURIComponent(${A}) : '' }}`,
	],
	[
		get(`https://h/?x=1&a={{ ${OPTIONAL} }}`),
		`https://h/?x=1{{ ${OPTIONAL} ? '&a=' + encodeURIComponent(${OPTIONAL}) : '' }}`,
	],
	[field(`={{ ${OPTIONAL} }}`), `{{ ${OPTIONAL} || undefined }}`],
	[post(`{"a": "{{ ${A} }}"}`), `{"a": {{ JSON.stringify(${A}) }}}`],
	[post(`{"a": "Re: {{ ${A} }}"}`), `{"a": "Re: {{ JSON.stringify(${A}).slice(1, -1) }}"}`],
	[post(`{"a": {{ ${A} }} }`), `{"a": {{ JSON.stringify(${A}) }} }`],
	[
		w.node('t', 'mongoDbTool', 1, { query: `={"a": "{{ ${A} }}"}` }),
		`{"a": {{ JSON.stringify(${A}) }}}`,
	],
	[sql(`where a = '{{ ${A} }}' or b = '{{ ${A} }}'`), 'where a = $1 or b = $1', `{{ [${A}] }}`],
	[sql(`=where a like '%{{ ${A} }}''s'`), 'where a like $1', `{{ ['%' + ${A} + '\\'s'] }}`],
	[
		sql(`where a = $1 and b = {{ ${B} }}`, `={{ ${A} }}`),
		'where a = $1 and b = $2',
		`{{ [${A}, ${B}] }}`,
	],
	[sql('values ($1, $2)', `={{ ${A} }}, {{ ${NUMBER} }}`), `{{ [${A}, ${NUMBER}] }}`],
	[sql('where a = $1', `={{ ${A} }}`), `{{ [${A}] }}`],
])('the suggested expression leaves nothing to find (%#)', (node, ...expressions) => {
	expect(suggested(node)).toEqual(expressions);
	for (const expression of expressions)
		expect(pastedValues(node)[0].fix).toContain(`\n${expression}`);
	const refusesDots = described({ type: 'string', pattern: '[^.]' });
	const left = (tool) => pastedValues(mended(node, pastedValues(node)), tool);
	expect(left(pastedValues(node)[0].fix.includes('[^.]') ? refusesDots : undefined)).toEqual([]);
});

test.each([
	['a whole address', get(`{{ ${A} }}`)],
	['a whole path', get(`https://h/{{ $fromAI('file_path') }}`)],
	['all after the host', get(`https://h{{ ${A} }}`)],
	['a whole query string', get(`https://h/?{{ ${A} }}`)],
	['a number and a boolean', get(`https://h/{{ ${NUMBER} }}?b={{ $fromAI('b', '', 'boolean') }}`)],
	['an encoded value', get(`https://h/a-{{ encodeURIComponent(${A}) }}/{{ ${B}.urlEncode() }}`)],
	['a choice of fixed texts', get(`https://h/{{ ${A} === 'x' ? 'y' : 'z' }}`)],
	["a value that is not the model's", get('https://h/{{ $json.id }}')],
	['code that cannot be parsed', get(`https://h/{{ ${A} ) }}`)],
	...[240, 20_000].map((terms) => [
		`a sum of ${terms} terms`,
		get(`https://h/{{ 'a'${'+a'.repeat(terms)} }}`),
	]),
	['a required query field', field(`={{ ${A} }}`)],
	['a query field with a default', field("={{ $fromAI('a', '', 'string', 'open') }}")],
	['a whole body', post(`{{ ${A} }}`)],
	['an object', post(`{{ { a: ${A} } }}`)],
	[
		'written JSON',
		post(`{"a": {{ JSON.stringify(${A}) }}, "b": {{ ${B}.toJsonString() }}, "n": {{ ${NUMBER} }}}`),
	],
	['JSON that the model writes', post(`{"a": {{ $fromAI('rows', 'A JSON array') }} }`)],
	['a body that is not sent', get('https://h/', { jsonBody: `={"a": "{{ ${A} }}"}` })],
	['prose', w.node('t', 'gmailTool', 2, { message: `=Dear "{{ ${A} }}"` })],
	['a whole query', sql(`{{ ${A} }};`)],
	['a number in SQL', sql(`select 1 limit {{ ${NUMBER} }}`)],
	['doubled quotes', sql(`where a = '{{ ${A}.replaceAll("'", "''") }}'`)],
	['a list that the model writes', sql('values ($1, $2)', `={{ ${A} }}`)],
	[
		'a list that is split first',
		sql('values ($1, $2)', `={{ ${A} }},{{ ${B} }}`, 'postgresTool', 2.4),
	],
])('%s is left alone', (_what, node) => {
	expect(pastedValues(node)).toEqual([]);
});

test.each([
	[{ type: 'integer' }, false],
	[{ type: 'string', enum: ['open', 'closed'] }, false],
	[{ type: 'string', format: 'date' }, false],
	[{ type: 'string', pattern: '^(ORD|INV)-[A-Z0-9]{4}\\d+$' }, false],
	[{ type: 'string', enum: ['go', 'c#'] }, true],
	[{ type: 'string', format: 'date-time' }, true],
	[{ type: 'string', pattern: '^a|b$' }, true],
	[{ type: 'string', pattern: '^[ -z]+$' }, true],
	[{ type: 'string', pattern: '^a.+$' }, true],
])('with the description %j, a value in a URL is unsafe: %s', (schema, isUnsafe) => {
	expect(pastedValues(get(`https://h/?a={{ ${A} }}`), described(schema)).length > 0).toBe(isUnsafe);
});

test('an empty part of a path is warned of, until the description rules it out', () => {
	const said = (code, tool) =>
		pastedValues(get(`https://h/t/{{ ${code} }}/posts`), tool)[0]?.message;
	expect(said(A)).toContain('An empty value of "a"');
	expect(said(`encodeURIComponent(${OPTIONAL})`)).toMatch(/^An empty value of "a"/);
	const encoded = (rules) =>
		said(`encodeURIComponent(${A})`, described({ type: 'string', ...rules }));
	for (const rules of [{}, { minLength: 1 }, { pattern: '^[a-z.]+$' }, { pattern: '^[a-z]*$' }])
		expect(encoded(rules)).toContain('another address');
	for (const rules of [{ pattern: '[^.]' }, { minLength: 3 }, { format: 'uuid' }])
		expect(encoded(rules)).toBeUndefined();
});

test.each([
	sql(`select * from {{ ${A} }}`),
	sql(`select "{{ ${A} }}" from t`),
	sql(`select '{"a": "{{ ${A} }}"}'::json`),
	sql(`where a = $2 and b = '{{ ${A} }}'`, '={{ $json.values }}'),
	sql(`where a = '{{ ${A} }}'`, undefined, 'mySqlTool'),
])('where no expression is certain, the finding has advice only (%#)', (node) => {
	expect(pastedValues(node)).toMatchObject([
		{ edits: [], fix: expect.stringContaining('Pass "a"') },
	]);
});

describe('the audit', () => {
	const pasted = (...workflows) =>
		findings(...workflows)
			.filter(({ rule }) => rule === 'pasted-value')
			.map(({ node }) => node);

	test('trusts a description only where a Toolbox enforces it', () => {
		const tool = w.httpTool('t', 'description: d\ninputs: { a: int }', `=https://h/{{ ${A} }}`);
		expect(pasted(wired([tool, trigger]))).toEqual(['t']);
		expect(pasted(wired([tool, toolbox(), trigger]))).toEqual([]);
	});

	test("follows an argument into a sub-workflow, as long as it is the trigger's item", () => {
		const steps = [
			w.node('If', 'if', 2),
			w.httpRequest('First', '=https://h/{{ $json.a }}/{{ $json.n }}'),
			w.httpRequest('Other item', '=https://h/{{ $json.a }}'),
			w.httpRequest('Number', "=https://h/{{ $('Start').item.json.n }}"),
			w.httpRequest('By name', "=https://h/{{ $('Start').first().json['a'] }}"),
		];
		const tools = ['one', 'two'].map((name) => [
			w.atdfTool(name, 'description: d\ninputs: { a: str, n: int }', 's'),
			trigger,
		]);
		expect(pasted(wired(...tools), { ...w.subWorkflow('Sub', ...steps), id: 's' })).toEqual([
			'First',
			'By name',
		]);
	});

	test('knows that an SQL node evaluates its query in fixed text too', () => {
		const unused = (node) =>
			findings(wired([node, trigger])).some(({ rule }) => rule === 'unused-from-ai');
		expect(unused(sql(`{{ ${A} }}`, `{{ ${B} }}`))).toBe(false);
		expect(unused(w.node('t', 'googleBigQueryTool', 2.1, { sqlQuery: `{{ ${A} }}` }))).toBe(false);
		expect(unused(sql(A))).toBe(true);
		expect(
			unused(w.node('t', 'spotifyTool', 1, { operation: 'search', query: `{{ ${A} }}` })),
		).toBe(true);
	});
});
