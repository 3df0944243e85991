const { convert, diff, isWorthActingOn, listTools } = require('../../../core');
const w = require('../../../scripts/host/workflows');
const { findings, gmail, toolbox, trigger, wired } = require('./build');

const http = (method, description = 'Calls.', settings) =>
	w.httpTool('call', description, 'https://h/', { method }, settings);
const saying = (line) => `tool_id: call\ndescription: d\ninputs: []\n${line}`;
const RETRY = { retryOnFail: true };
const ofRule = (wanted, ...workflows) =>
	findings(...workflows).filter(({ rule }) => rule === wanted);

describe('convert', () => {
	const converted = (source, target) => convert(source, target)[0].definition;

	test('effect becomes annotations, and back', () => {
		const mcp = converted(saying('effect: adds'), 'mcp');
		expect(mcp.annotations).toEqual({ readOnlyHint: false, destructiveHint: false });
		expect(converted(mcp, 'atdf').effect).toBe('adds');
	});

	test.each([
		[http('GET'), 'reads'],
		[gmail('Read', undefined, { operation: 'getAll' }), 'reads'],
		[http('GET', saying('')), 'reads'],
		[http('GET', saying('effect: changes')), 'changes'],
		[http('POST'), undefined],
		[http('={{ $json.method }}'), undefined],
		[gmail('get_mail'), undefined],
	])('a node has an effect only where that is declared or certain (%#)', (node, effect) => {
		const source = wired([node, toolbox(), trigger]);
		expect(converted(source, 'atdf').effect).toBe(effect);
		expect(converted(source, 'mcp').annotations?.readOnlyHint).toBe(effect && effect === 'reads');
	});
});

test.each([
	[saying('effect: reads'), saying('effect: adds'), [true]],
	[saying('annotations: { readOnlyHint: true }'), saying(''), [true]],
	[wired([http(undefined), trigger]), wired([http('POST'), trigger]), [true]],
	[saying('effect: changes'), saying('effect: reads'), [false]],
	[saying('effect: reads'), saying('annotations: { readOnlyHint: true }'), []],
	[wired([http('GET', saying('')), trigger]), saying(''), []],
])('diff calls a move from reading to writing breaking (%#)', (before, after, breaking) => {
	const changes = diff(listTools(before), listTools(after)).filter(
		({ change }) => change === 'effect',
	);
	expect(changes.map((change) => change.breaking)).toEqual(breaking);
});

test.each([
	[http('POST', 'Orders.', RETRY), 1],
	[http('POST'), 0],
	[http('GET', 'Gets.', RETRY), 0],
	[http('POST', saying('effect: reads'), RETRY), 0],
	[http('PUT', saying('annotations: { idempotentHint: true }'), RETRY), 0],
])('Retry On Fail is reported where a repeat may do harm (%#)', (node, amount) => {
	expect(ofRule('retried-write', wired([node, trigger]))).toHaveLength(amount);
});

describe('a server without authentication', () => {
	const open = w.mcpTrigger('p');
	const shown = (...workflows) => ofRule('open-write', ...workflows).map(isWorthActingOn);

	test('is reported by default for a plain write, and on request for a possible one', () => {
		expect(shown(wired([http('DELETE'), toolbox(), open]))).toEqual([true]);
		expect(shown(wired([http('POST', saying('effect: adds')), open]))).toEqual([true]);
		expect(shown(wired([http('POST'), open]))).toEqual([false]);
		expect(shown(wired([http('GET'), open], [gmail('Send'), trigger]))).toEqual([]);
	});

	test("is judged by the steps of a tool's sub-workflow", () => {
		const server = wired([w.atdfTool('call', saying(''), 's'), open]);
		const sub = (method) => ({
			...w.subWorkflow('Sub', w.node('Step', 'httpRequest', 4, { method })),
			id: 's',
		});
		expect(shown(server, sub('GET'))).toEqual([]);
		expect(shown(server, sub('PUT'))).toEqual([true]);
	});
});
