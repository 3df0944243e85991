// Runs the built nodes in n8n-core's own execution engine.
process.env.N8N_LOG_LEVEL = 'silent';
const path = require('node:path');
const { ExecutionLifecycleHooks, WorkflowExecute } = require('n8n-core');
const { createRunExecutionData, Workflow } = require('n8n-workflow');
const manifest = require('../../package.json');
const { chain, node, workflow } = require('./workflows');

const feed = {
	description: { name: 'feed', version: 1, inputs: ['main'], outputs: ['main'], properties: [] },
	async execute() {
		return [this.getInputData()];
	},
};
const loaded = manifest.n8n.nodes.map(
	(file) => new (Object.values(require(path.resolve(__dirname, '../..', file)))[0])(),
);
function typeOf(name, version, more = []) {
	const all = [...more, feed, ...loaded];
	const type = all.find(({ description }) => name.endsWith(`.${description.name}`));
	return type?.getNodeType?.(version) ?? type;
}

/** `connect` gets the node that gives out `items`, and returns the workflow's links. */
async function runWorkflow(
	items,
	connect,
	{ mode = 'integrated', timezone = 'UTC', types, ...overrides } = {},
) {
	const first = node('Feed', 'feed', 1);
	const data = {
		id: 'test',
		...workflow('test', connect(first)),
		settings: { executionOrder: 'v1', timezone },
	};
	const instance = new Workflow({
		...data,
		active: false,
		nodeTypes: { getByNameAndVersion: (name, version) => typeOf(name, version, types) },
	});
	const main = [items.map((item) => (item.json ? item : { json: item }))];
	const state = createRunExecutionData({
		executionData: {
			nodeExecutionStack: [{ node: instance.getNode('Feed'), data: { main }, source: null }],
		},
	});
	const additionalData = {
		executionId: '1',
		// Every sub-workflow is an echo: running one is the work of n8n itself, not of its engine.
		executeWorkflow: async (_info, _data, { inputData }) => ({
			executionId: '2',
			data: [inputData],
		}),
		currentNodeExecutionIndex: 0,
		hooks: new ExecutionLifecycleHooks(mode, '1', data),
		webhookWaitingBaseUrl: 'http://localhost/w',
		formWaitingBaseUrl: 'http://localhost/f',
		...overrides,
	};
	const run = await new WorkflowExecute(additionalData, mode, state).processRunExecutionData(
		instance,
	);
	return run.data.resultData;
}

/** `outputs` has the node's items on each output, and `json` the same without their wrapping. */
async function runNode(type, parameters, items, { settings, ...options } = {}) {
	const { runData, error } = await runWorkflow(
		items,
		(first) => chain(first, node('Node', type, 1, parameters, settings)),
		options,
	);
	const [{ data, hints }] = runData.Node;
	return {
		error,
		hints,
		outputs: data?.main,
		json: data?.main.map((output) => output.map((item) => item.json)),
	};
}

/** Has the engine run a tool node as AI Agent 3 does. `change` gets the context that the node is given. */
async function runTool(tool, { item, args, change }) {
	const action = {
		actionType: 'ExecutionNodeAction',
		nodeName: tool.name,
		input: args,
		type: 'ai_tool',
		id: 'c',
		metadata: { itemIndex: 0 },
	};
	const agent = {
		description: { ...feed.description, name: 'agent', inputs: ['main', 'ai_tool'] },
		execute: async (response) =>
			response.actionResponses.length > 0 ? [[]] : { actions: [action], metadata: {} },
	};
	const real = typeOf(tool.type, tool.typeVersion);
	const changed = {
		description: real.description,
		execute() {
			return real.execute.call(change(this));
		},
	};
	const host = node('Agent', 'agent', 1);
	const links = (first) => [
		[first, host],
		[tool, host, 'ai_tool'],
	];
	const { runData } = await runWorkflow([item], links, { types: [agent, changed] });
	return runData[tool.name][0].data.ai_tool[0][0].json;
}

module.exports = { runNode, runTool, runWorkflow };
