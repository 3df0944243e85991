// Each patch checks that it took effect. Here n8n-core's real engine runs the nodes, first as it is, and then
// changed in the one way that the patch assumes it is not.
const { runWorkflow } = require('../../scripts/host/engine');
const {
	ExecuteContext,
	StructuredToolkit,
	SupplyDataContext,
	WorkflowExecute,
} = require('n8n-core');
const { NodeOperationError } = require('n8n-workflow');
const { z } = require('zod');
const { withRequestContext } = require('../../nodes/shared/host/patches/server/request-context');
const { LANGCHAIN, atdfTool, node } = require('../../scripts/host/workflows');

afterEach(() => jest.restoreAllMocks());

const typeOf = (name, methods, inputs = [], outputs = ['ai_tool']) => ({
	description: {
		name,
		version: [1, 3],
		inputs,
		outputs,
		properties: [{ name: 'word', type: 'string', default: '' }],
	},
	...methods,
});
const agentOf = (execute) => typeOf('agent', { execute }, ['main', 'ai_tool'], ['main']);
const schema = z.object({ word: z.string() });

/** Two stand-ins for n8n's agents: one invokes a tool, and the other asks the engine to run its node. */
const AGENTS = {
	invoke: (_nodeName, name) =>
		agentOf(async function () {
			const [supplied] = await this.getInputConnectionData('ai_tool', 0);
			const tool =
				supplied.tools?.find((each) => each.name === name) ?? supplied.tools?.[0] ?? supplied;
			return [[{ json: await tool.invoke({ word: 'tea' }) }]];
		}),
	engine: (nodeName, toolName) =>
		agentOf(async ({ actionResponses: [response] }) => {
			if (response) return response.data.data.ai_tool;
			const action = {
				actionType: 'ExecutionNodeAction',
				nodeName,
				input: { word: 'tea' },
				type: 'ai_tool',
				id: 'c',
			};
			return { actions: [{ ...action, metadata: { itemIndex: 0, toolName } }], metadata: {} };
		}),
};

/** Calls the tool `find`, which is behind a Toolbox unless it is this package's. Gives the envelope's data. */
async function call(path, tool, type, options) {
	const agent = node('Agent', `${LANGCHAIN}.agent`, 3);
	const box = type && node('Toolbox', 'atdfToolbox', 3, { mode: 'each', options: {} });
	const links = (first) => [
		[first, agent],
		[box ?? tool, agent, 'ai_tool'],
		...(box ? [[tool, box, 'ai_tool']] : []),
	];
	const types = [AGENTS[path]((box ?? tool).name, 'find'), type ?? []].flat();
	const { runData } = await runWorkflow([{ tenant: 'A' }], links, { types, ...options });
	return runData.Agent.at(-1).data.main[0][0].json.data;
}

const refusal = (words) => ({
	code: 'TOOL_MISCONFIGURED',
	message: expect.stringContaining(words),
});

/** Replaces a method of one of n8n's classes. `change` gets the real one. */
function changing(owner, name, change) {
	const real = owner.prototype[name];
	jest.spyOn(owner.prototype, name).mockImplementation(function (...args) {
		return change.call(this, (...given) => real.apply(this, given), ...args);
	});
}

describe('an app node', () => {
	const ran = [];
	const app = typeOf('appTool', {
		async execute() {
			ran.push(this.getNodeParameter('word', 0));
			return [[{ json: { word: ran.at(-1) } }]];
		},
	});
	const find = (path) =>
		call(path, node('find', 'appTool', 1, { word: "={{ $fromAI('word') }}" }), app);
	beforeEach(() => (ran.length = 0));

	test.each(['invoke', 'engine'])('runs through %s', async (path) => {
		expect(await find(path)).toEqual({ word: 'tea' });
	});

	test("does not run if $fromAI reads another call's arguments", async () => {
		changing(SupplyDataContext, 'addInputData', function (real, type, data) {
			return real(type, this.node.name === 'find' ? [[{ json: { word: 'coffee' } }]] : data);
		});
		expect([await find('invoke'), ran]).toMatchObject([
			refusal('the arguments of its own call'),
			[],
		]);
	});

	test('does not run if n8n finds the connected nodes in another way', async () => {
		changing(SupplyDataContext, 'getInputConnectionData', function (real, ...args) {
			Reflect.deleteProperty(this, 'getConnectedNodes');
			return real(...args);
		});
		expect([await find('invoke'), ran]).toMatchObject([
			{ message: expect.stringContaining('one by one') },
			[],
		]);
	});

	test('does not run if n8n finds its type in another way', async () => {
		changing(SupplyDataContext, 'getInputConnectionData', function (real, ...args) {
			Reflect.deleteProperty(this, 'workflow');
			return real(...args);
		});
		expect([await find('invoke'), ran]).toMatchObject([refusal('the tool of "find"'), []]);
	});

	test("does not run if the engine's item cannot be replaced", async () => {
		changing(ExecuteContext, 'getExecuteData', (real) => ({ ...real(), data: {} }));
		expect([await find('engine'), ran]).toMatchObject([refusal('which item its tools get'), []]);
	});

	test('gives no result if the engine has kept a copy of that item', async () => {
		changing(WorkflowExecute, 'runNode', (real, workflow, run, ...more) =>
			real(workflow, { ...run }, ...more),
		);
		expect(await find('engine')).toMatchObject(refusal('which item its tools get'));
	});
});

describe('Call n8n Workflow Tool', () => {
	const started = (context) => context.executeWorkflow({ id: 'echo' }, [{ json: { word: 'tea' } }]);
	const unseen = async () => ({ executionId: '2', data: [[{ json: { word: 'tea' } }]] });
	const find = (path, start) =>
		call(
			path,
			node('find', `${LANGCHAIN}.toolWorkflow`, 3),
			typeOf('toolWorkflow', {
				async supplyData() {
					const invoke = async () =>
						JSON.stringify((await start(this)).data[0].map(({ json }) => json));
					return { response: { name: 'find', description: '', schema, invoke } };
				},
				async execute() {
					const { executionId, data } = await start(this);
					this.setMetadata({ subExecution: { executionId, workflowId: 'echo' } });
					return data;
				},
			}),
		);

	test.each(['invoke', 'engine'])(
		'gives a result through %s only if its sub-workflow was seen',
		async (path) => {
			expect(await find(path, started)).toEqual({ word: 'tea' });
			expect(await find(path, unseen)).toMatchObject(
				refusal('how the sub-workflow of "find" ended'),
			);
		},
	);

	test.each(['additionalData', 'runIndex'])(
		'does not run if it is not given our %s',
		async (field) => {
			changing(SupplyDataContext, 'getInputConnectionData', function (real, ...args) {
				if (Object.hasOwn(this, field)) this[field] = field === 'runIndex' ? 7 : { ...this[field] };
				return real(...args);
			});
			const start = jest.fn(started);
			expect(await find('invoke', start)).toMatchObject(
				refusal('the context that was made for it'),
			);
			expect(start).not.toHaveBeenCalled();
		},
	);
});

describe('MCP Client Tool', () => {
	const blocks = [{ type: 'text', text: 'No tea' }];
	const find = ({ gives, logsError, callsFunc = true }) =>
		call(
			'invoke',
			node('shop', `${LANGCHAIN}.mcpClientTool`, 3),
			typeOf('mcpClientTool', {
				async supplyData() {
					const func = async () => {
						const { index } = this.addInputData('ai_tool', [[{ json: {} }]]);
						if (logsError)
							this.addOutputData(
								'ai_tool',
								index,
								new NodeOperationError(this.getNode(), 'No tea'),
							);
						return gives;
					};
					const _call = async (args) => JSON.stringify(await (callsFunc ? tool.func : func)(args));
					const tool = { name: 'find', description: '', schema, func, _call };
					return { response: new StructuredToolkit([tool]) };
				},
			}),
		);
	const unclear = refusal("whether a remote MCP server's call failed");

	test.each([
		['a result', { gives: blocks }, { value: 'No tea' }],
		['a failure', { gives: 'No tea', logsError: true }, { code: 'TOOL_EXECUTION_FAILED' }],
		['a result as bare text', { gives: 'No tea' }, unclear],
		['a failure in the form of a result', { gives: blocks, logsError: true }, unclear],
		[
			'a call that goes past the patch',
			{ gives: 'No tea', logsError: true, callsFunc: false },
			unclear,
		],
	])('%s', async (_title, behaviour, expected) =>
		expect(await find(behaviour)).toMatchObject(expected),
	);
});

describe('a sub-workflow that pauses', () => {
	const executeWorkflow = async () => ({
		executionId: '2',
		data: [[]],
		waitTill: new Date(3000, 0),
	});
	const find = (options) =>
		call(
			'engine',
			atdfTool('find', 'description: d\ninputs: { word: str }', 'waits', options),
			undefined,
			{ executeWorkflow },
		);

	test('leaves its caller running', async () => {
		expect(await find({})).toMatchObject({ code: 'TOOL_WAITING' });
	});

	test('is a fault if n8n parks the caller in another way', async () => {
		changing(ExecuteContext, 'executeWorkflow', async function () {
			this.runExecutionData.waitTill = new Date(3000, 0);
			return await executeWorkflow();
		});
		expect(await find({})).toMatchObject(refusal('while its sub-workflow waits'));
	});

	test('is a fault if the agent should pause and does not', async () => {
		changing(ExecuteContext, 'putExecutionToWait', async () => undefined);
		expect(await find({ slowCalls: 'pause' })).toMatchObject(refusal('how to pause its agent'));
	});
});

test("the server runs no tool in a context that has another item than the request's", async () => {
	const work = async (context) => context.evaluateExpression('{{ $json.user }}', 0);
	const trigger = agentOf(async function () {
		return [[{ json: { user: await withRequestContext(this, { user: 'A' }, work) } }]];
	});
	const run = () =>
		runWorkflow([{ user: 'B' }], (first) => [[first, node('Agent', 'agent', 1)]], {
			types: [trigger],
		});
	expect((await run()).runData.Agent[0].data.main[0][0].json).toEqual({ user: 'A' });
	changing(ExecuteContext, 'getWorkflowDataProxy', function (real, index) {
		this.connectionInputData = [{ json: { user: 'B' } }];
		return real(index);
	});
	expect((await run()).error.message).toContain('how to run its tools');
});
