// Each tool runs twice: as it was written, and with the expression that the audit suggests.
const {
	parseDescription,
	pastedInSubWorkflow,
	pastedValues,
	readWorkflows,
} = require('../../core');
const w = require('../../scripts/host/workflows');
const { useApi } = require('../support/api');
const { n8n, serve } = require('../support/n8n');
const { mended } = require('../support/pasted');

const api = useApi(() => [200, { ok: true }]);

const A = "$fromAI('a')";
const OPTIONAL = "$fromAI('a', '', 'string', '')";
const QUOTED = 'say "hi",\n"admin": "\\ $& {{ 1 }}';
const body = (json) => ({
	method: 'POST',
	sendBody: true,
	specifyBody: 'json',
	jsonBody: `=${json}`,
});
const field = {
	sendQuery: true,
	queryParameters: { parameters: [{ name: 'a', value: `={{ ${OPTIONAL} }}` }] },
};

/** The path, other parameters, the arguments, and what the API should get. */
const CASES = {
	path: [`/t/{{ ${A} }}/posts`, {}, { a: 'c#/?' }, { url: '/t/c%23%2F%3F/posts' }],
	query: [`/?a={{ ${A} }}&b=1`, {}, { a: 'R&D+' }, { url: '/?a=R%26D%2B&b=1' }],
	joined: [`{{ '/t/' + encodeURI(${A}) }}`, {}, { a: 'c#' }, { url: '/t/c%23' }],
	condition: [`/?b=1{{ ${A} ? '&a=' + ${A} : '' }}`, {}, { a: 'c#' }, { url: '/?b=1&a=c%23' }],
	left_out: [`/?b=1&a={{ ${OPTIONAL} }}`, {}, {}, { url: '/?b=1' }],
	left_out_first: [`/x?a={{ ${OPTIONAL} }}`, {}, {}, { url: expect.stringMatching(/^\/x\??$/) }],
	given: [`/?b=1&a={{ ${OPTIONAL} }}`, {}, { a: 'c#' }, { url: '/?b=1&a=c%23' }],
	field: ['/', field, {}, { url: '/' }],
	string: ['/', body(`{"a": "{{ ${A} }}"}`), { a: QUOTED }, { json: { a: QUOTED } }],
	part: ['/', body(`{"a": "Re: {{ ${A} }}!"}`), { a: QUOTED }, { json: { a: `Re: ${QUOTED}!` } }],
	choice: [
		'/',
		body(`{"a": "{{ ${A} ? ${A} : 'none' }}"}`),
		{ a: QUOTED },
		{ json: { a: QUOTED } },
	],
	unquoted: ['/', body(`{"a": {{ ${A} }} }`), { a: QUOTED }, { json: { a: QUOTED } }],
	object: [
		'/',
		body(`{"a": {{ $fromAI('a', '', 'json') }} }`),
		{ a: { b: ['"'] } },
		{ json: { a: { b: ['"'] } } },
	],
};
const DESCRIPTION = `description: d
how_to_use:
  inputs:
    - { name: id, type: string, required: true }
    - { name: page, type: integer, required: false }
    - { name: note, type: string, required: false }`;

let mcp;
beforeAll(async () => {
	const tools = Object.entries(CASES).flatMap(([name, [path, parameters]]) => {
		const tool = (toolName) => w.httpTool(toolName, 'Calls.', `=${api.url}${path}`, parameters);
		return [tool(name), mended(tool(`${name}_mended`), pastedValues(tool(name)))];
	});
	const step = w.httpRequest('Send', `=${api.url}/o/{{ $json.id }}?b=1&page={{ $json.page }}`);
	Object.assign(step.parameters, body('{"note": "{{ $json.note }}"}'));
	const [sub] = readWorkflows(w.subWorkflow('sub', step));
	const found = pastedInSubWorkflow(sub, parseDescription(DESCRIPTION).inputSchema, [
		'id',
		'page',
		'note',
	]);
	const id = await n8n.publish(w.subWorkflow('sub', mended(step, found)));
	mcp = await serve([...tools, w.atdfTool('sub', DESCRIPTION, id)]);
});

async function sentBy(tool, args) {
	api.requests.length = 0;
	await mcp.call(tool, args);
	return api.requests.map(({ url, body: text }) => ({ url, json: text && JSON.parse(text) }));
}

test.each(Object.keys(CASES))(
	'%s: only the suggested expression sends the value as it is',
	async (name) => {
		const [, , args, expected] = CASES[name];
		expect(await sentBy(name, args)).not.toMatchObject([expected]);
		expect(await sentBy(`${name}_mended`, args)).toMatchObject([expected]);
	},
);

test('a query field that is given is still sent', async () => {
	expect(await sentBy('field_mended', { a: '0' })).toMatchObject([{ url: '/?a=0' }]);
});

test('the expressions for a sub-workflow take awkward values, zero and missing values', async () => {
	expect(await sentBy('sub', { id: 'a/b', page: 0, note: QUOTED })).toEqual([
		{ url: '/o/a%2Fb?b=1&page=0', json: { note: QUOTED } },
	]);
	expect(await sentBy('sub', { id: '1' })).toEqual([{ url: '/o/1?b=1', json: { note: '' } }]);
});
