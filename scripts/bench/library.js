// Measurements without an n8n server. Each runs in a process of its own: `node library.js NAME` prints JSON.
const assert = require('node:assert');
const path = require('node:path');
const { description, VALID } = require('./hotel');
const { heapMegabytes, interleave, round, timed } = require('./measure');

const library = () => require('../..');
const schemaTool = (x) =>
	library().parseDescription({ description: 'd', inputSchema: { properties: { x } } });
const many = (amount, make) => Array.from({ length: amount }, (_, index) => make(index));

async function validCall() {
	const { parseDescription, validateArguments } = library();
	const tool = parseDescription(description());
	const withoutRules = { ...tool, rules: [] };
	const bare = require('ajv-formats')(new (require('ajv'))()).compile(tool.inputSchema);
	const CALLS = 20_000;
	const repeat = (isValid) => () => {
		for (let call = 0; call < CALLS; call++) assert(isValid());
	};
	const sides = {
		'bare ajv': repeat(() => bare(VALID)),
		validateArguments: repeat(() => validateArguments(tool, VALID).valid),
		'the same without its two date rules': repeat(
			() => validateArguments(withoutRules, VALID).valid,
		),
	};
	const medians = await interleave(sides, { rounds: 21, warmUp: 3 });
	return Object.entries(medians).map(
		([side, time]) =>
			`${side}: ${round((time * 1000) / CALLS)} µs, ${round(time / medians['bare ajv'])} times`,
	);
}

/** What n8n does with the package at its start, when it has already loaded n8n-workflow and zod. */
async function start() {
	const { nodes, credentials } = require('../../package.json').n8n;
	require('n8n-workflow');
	require('zod');
	global.gc();
	const before = process.memoryUsage().rss;
	const ms = await timed(() =>
		[...nodes, ...credentials].map(
			(file) => new (Object.values(require(path.resolve(__dirname, '../..', file)))[0])(),
		),
	);
	global.gc();
	return { ms, megabytes: (process.memoryUsage().rss - before) / 2 ** 20 };
}

async function itemMemory() {
	const { runWorkflow } = require('../host/engine');
	const { STEPS } = require('./hotel');
	const lines = [];
	for (const amount of [100, 10_000, 100_000]) {
		const items = many(amount, () => ({ ...VALID }));
		const before = heapMegabytes();
		let result;
		const ms = await timed(
			async () => (result = await runWorkflow(items, STEPS['Validate and Standard Output'])),
		);
		lines.push(
			`${amount} items in n8n's engine: ${round(ms)} ms, ${round(heapMegabytes() - before)} MB`,
		);
		assert.equal(result.runData.Answer[0].data.main[0][0].json.data.count, amount);
	}
	return lines.slice(1);
}

async function limits() {
	const { parseDescription, validateArguments } = library();
	const inputs = (amount, seed) =>
		`description: d${seed}\ninputs:\n${many(amount, (i) => `  - name: in${i}\n    type: string\n    description: Input ${i}: a text.\n`).join('')}`;
	const refused = (text) => () => assert.throws(() => parseDescription(text));
	const verdict = (schema, x, valid) => () =>
		assert.equal(validateArguments(schemaTool(schema), { x }).valid, valid);
	const rows = { items: { properties: { id: { type: 'integer' } } } };
	const PAST = {
		'description over 1 MB': refused(inputs(20_000, '')),
		'description nested 100,000 deep': refused(`inputs: ${'['.repeat(100_000)}`),
		'aliases that double 40 times': refused(
			`inputs: []\nx0: &a0 [1, 1]\n${many(40, (i) => `x${i + 1}: &a${i + 1} [*a${i}, *a${i}]\n`).join('')}`,
		),
		'arguments over 16 MB': verdict(
			{},
			many(800_000, (id) => ({ id, text: 'abc' })),
			false,
		),
		'arguments nested 65 deep': verdict({}, JSON.parse('['.repeat(64) + ']'.repeat(64)), false),
		'^(a+)+$ on 5,000 characters': verdict({ pattern: '^(a+)+$' }, `${'a'.repeat(5000)}!`, false),
		'uniqueItems on 30,000 objects': verdict(
			{ uniqueItems: true },
			many(30_000, (id) => ({ id })),
			true,
		),
	};
	const lines = [];
	for (const [name, run] of Object.entries(PAST))
		lines.push(`${name}: ${round(await timed(run))} ms`);

	let seed = 0;
	const GROWING = {
		'inputs in a description': [
			[10, 100, 1000, 10_000],
			(amount) => () => parseDescription(inputs(amount, seed++)),
		],
		'rows repaired': [
			[100, 1000, 10_000, 100_000],
			(amount) => {
				const x = many(amount, (id) => ({ id: String(id) }));
				return () => validateArguments(schemaTool(rows), { x });
			},
		],
		'rows that failed': [
			[100, 1000, 10_000, 100_000],
			(amount) => {
				const { toEnvelope } = require('../../dist/core');
				const failed = many(amount, (id) => ({ id, status: 'error', message: `No order ${id}` }));
				return () => toEnvelope(failed);
			},
		],
	};
	for (const [name, [amounts, make]] of Object.entries(GROWING)) {
		for (const amount of amounts) {
			const run = make(amount);
			const { time } = await interleave({ time: run }, { rounds: 5, warmUp: 2 });
			const before = heapMegabytes();
			const kept = run();
			lines.push(
				`${amount} ${name}: ${round(time)} ms, ${round(heapMegabytes() - before)} MB kept`,
			);
			assert(kept);
		}
	}
	return lines;
}

const MEASUREMENTS = { validCall, start, itemMemory, limits };
MEASUREMENTS[process.argv[2]]().then((result) => console.log(JSON.stringify(result)));
