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
const typeOf = (name) =>
	[feed, ...loaded].find(({ description }) => name.endsWith(`.${description.name}`));

/** `connect` gets the node that gives out `items`, and returns the workflow's links. */
async function runWorkflow(items, connect, { mode = 'integrated', timezone = 'UTC' } = {}) {
	const first = node('Feed', 'feed', 1);
	const data = {
		id: 'test',
		...workflow('test', connect(first)),
		settings: { executionOrder: 'v1', timezone },
	};
	const instance = new Workflow({
		...data,
		active: false,
		nodeTypes: { getByNameAndVersion: typeOf },
	});
	const main = [items.map((item) => (item.json ? item : { json: item }))];
	const state = createRunExecutionData({
		executionData: {
			nodeExecutionStack: [{ node: instance.getNode('Feed'), data: { main }, source: null }],
		},
	});
	const additionalData = {
		executionId: '1',
		currentNodeExecutionIndex: 0,
		hooks: new ExecutionLifecycleHooks(mode, '1', data),
		webhookWaitingBaseUrl: 'http://localhost/w',
		formWaitingBaseUrl: 'http://localhost/f',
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

module.exports = { runNode, runWorkflow };
