// Behind a Toolbox no tool is worse than bare. The scenes are in test/support/differential/scenes.js.
const { toolbox } = require('../../scripts/host/workflows');
const { testKinds, testScenes, useStage } = require('../support/differential');
const { DIFFERENCES } = require('../support/differential/differences');
const { ACTS } = require('../support/differential/scenes');
const { toolbox2 } = require('../support/differential/tools');
const { N8N_MAJOR, n8n, serve } = require('../support/n8n');

const acts = ACTS.map((act) => ({ ...act, scenes: act.scenes.filter(({ isSlow }) => !isSlow) }));

// A vendor's node calls a tool as AI Agent 2 does, so it plays one act for each way to run a tool.
const ONE_OF_EACH = ['httpRequest', 'callWorkflow', 'remoteServer', 'code', 'think', 'calculator'];
const isUsual = ({ title }) => ['a success', 'a failure', 'two calls in a row'].includes(title);
const forVendors = acts
	.filter(({ kind, title }) => ONE_OF_EACH.includes(kind) && !title)
	.map((act) => ({
		...act,
		// Without a Toolbox a failure ends the run.
		scenes: act.scenes
			.filter(isUsual)
			.map((each) =>
				each.title === 'a failure' ? { ...each, isAlone: true, may: ['goesOn'] } : each,
			),
	}));

(N8N_MAJOR > 1 ? describe : describe.skip)('a tool behind a Toolbox', () => {
	const stage = useStage(() => n8n);
	testKinds(stage, acts);
	const shown = testScenes(stage, {
		'MCP Server Trigger': acts,
		'ATDF MCP Server': acts,
		'Agent 2.2': acts,
		'Agent 3': acts,
		OpenAI: forVendors,
		Anthropic: forVendors,
		// Without a Toolbox, Gemini refuses the request for the remote MCP server's inner object.
		Gemini: forVendors.filter(({ kind }) => kind !== 'remoteServer'),
	});

	test('each allowed difference is shown by a scene', () => {
		expect(Object.keys(DIFFERENCES).filter((name) => !shown.has(name))).toEqual([]);
	});

	test('version 1 fails without a result and cuts at 80,000 bytes, and version 2 succeeds and cuts at 45,000', async () => {
		const { http } = stage.make;
		const mcp = await serve([toolbox([http('first')]), toolbox2('Second', [http('second')])]);
		const call = (name, word) => mcp.call(name, { word });
		expect((await call('first', 'nothing')).answer.data.code).toBe('EMPTY_TOOL_RESPONSE');
		expect((await call('second', 'nothing')).answer).toMatchObject({
			status: 'success',
			data: { items: [], count: 0 },
		});
		for (const [name, limit] of Object.entries({ first: 80_000, second: 45_000 })) {
			const bytes = Buffer.byteLength((await call(name, 'longer')).text);
			expect(bytes).toBeLessThanOrEqual(limit);
			expect(bytes).toBeGreaterThan(limit - 2000);
		}
	});
});
