// Short ways to write workflows, for the tests, the benchmark and the load run.
const { randomUUID } = require('node:crypto');

const { N8N_MAJOR } = require('./install');

const LANGCHAIN = '@n8n/n8n-nodes-langchain';

const node = (name, type, typeVersion, parameters = {}, settings = {}) => ({
	id: randomUUID(),
	name,
	type: type.includes('.')
		? type
		: `${type.startsWith('atdf') ? 'n8n-nodes-atdf' : 'n8n-nodes-base'}.${type}`,
	typeVersion,
	position: [0, 0],
	parameters,
	...settings,
});

/** A link is `[from, to]`, with an output's index or a connection type such as `ai_tool` as a third entry. */
function workflow(name, links, extra = {}) {
	const connections = {};
	for (const [from, to, via = 0] of links.filter(([, target]) => target)) {
		const [type, output] = typeof via === 'number' ? ['main', via] : [via, 0];
		const outputs = ((connections[from.name] ??= {})[type] ??= []);
		while (outputs.length <= output) outputs.push([]);
		outputs[output].push({ node: to.name, type, index: 0 });
	}
	const nodes = [...new Set(links.flatMap(([from, to]) => (to ? [from, to] : [from])))];
	return { name, nodes, connections, ...extra };
}

const chain = (...nodes) => nodes.map((from, index) => [from, nodes[index + 1]]);
const selector = (value) => ({ __rl: true, mode: 'id', value });

const start = (parameters = { inputSource: 'passthrough' }, version = 1.2) =>
	node('Start', 'executeWorkflowTrigger', version, parameters);
const subWorkflow = (name, ...nodes) => workflow(name, chain(start(), ...nodes));
const set = (name, json) =>
	node(name, 'set', 3.4, {
		mode: 'raw',
		jsonOutput: typeof json === 'string' ? json : JSON.stringify(json),
		options: {},
	});
const httpRequest = (name, url, options = {}, settings = {}) =>
	node(name, 'httpRequest', N8N_MAJOR > 1 ? 4.5 : 4.3, { url, options }, settings);
const code = (name, jsCode) => node(name, 'code', 2, { jsCode });

/** The parameters of an IF or a Filter whose expressions must all be true. */
const conditions = (...expressions) => ({
	conditions: {
		options: { caseSensitive: true, leftValue: '', typeValidation: 'loose', version: 2 },
		combinator: 'and',
		conditions: expressions.map((expression) => ({
			leftValue: `={{ ${expression} }}`,
			rightValue: '',
			operator: { type: 'boolean', operation: 'true', singleValue: true },
		})),
	},
	looseTypeValidation: true,
	options: {},
});

const webhook = (path, parameters = {}) =>
	node(
		'Webhook',
		'webhook',
		2,
		{ path, httpMethod: 'POST', responseMode: 'lastNode', options: {}, ...parameters },
		{ webhookId: randomUUID() },
	);

const atdfTool = (name, description, workflowId, options = {}, settings = {}) =>
	node(name, 'atdfTool', 1, { description, workflowId: selector(workflowId), options }, settings);

const atdfTool2 = (name, workflowId, parameters) =>
	node(name, 'atdfTool', 2, { workflowId: selector(workflowId), options: {}, ...parameters });

/** ATDF Workflow Tool in its newest version, described in ATDF. */
const newestTool = (name, description, workflowId, options = {}) =>
	node(name, 'atdfTool', 4, {
		describeWith: 'atdf',
		description,
		workflowId: selector(workflowId),
		options,
	});

/** Call n8n Workflow Tool. `inputs` maps each field to its expression. */
const toolWorkflow = (name, description, workflowId, inputs) =>
	node(name, `${LANGCHAIN}.toolWorkflow`, 2.2, {
		description,
		workflowId: selector(workflowId),
		workflowInputs: {
			mappingMode: 'defineBelow',
			value: inputs,
			schema: Object.keys(inputs).map((id) => ({
				id,
				displayName: id,
				required: false,
				display: true,
				removed: false,
			})),
		},
	});

const mcpTrigger = (path, { version = 2.1, ...parameters } = {}) =>
	node(
		'MCP Server Trigger',
		`${LANGCHAIN}.mcpTrigger`,
		version,
		{ path, ...parameters },
		{ webhookId: randomUUID() },
	);

/** The links that hang tools on `host`. A tool with sub-nodes of its own is `{ node, links }`. */
const hang = (tools, host) =>
	tools.flatMap((tool) => [[tool.node ?? tool, host, 'ai_tool'], ...(tool.links ?? [])]);
const withTools = (host, tools, links = []) => ({
	node: host,
	links: [...hang(tools, host), ...links],
});

const toolbox = (tools, options = {}, { mode = 'each', name = 'Toolbox' } = {}) =>
	withTools(node(name, 'atdfToolbox', 1, { mode, options }), tools);

/** HTTP Request as a tool. */
const httpTool = (name, toolDescription, url, parameters = {}, settings = {}) =>
	node(
		name,
		'httpRequestTool',
		N8N_MAJOR > 1 ? 4.5 : 4.3,
		{ toolDescription, url, options: {}, ...parameters },
		settings,
	);

const mcpServer = (path, tools, trigger) => workflow(path, hang(tools, mcpTrigger(path, trigger)));

/** ATDF MCP Server. It needs no token unless it gets `credentials`, or an `authentication` of its own. */
const atdfTrigger = (path, { credentials, version = 1, ...parameters } = {}) =>
	node(
		'ATDF MCP Server',
		'atdfServer',
		version,
		{ path, authentication: credentials ? 'token' : 'none', options: {}, ...parameters },
		{ webhookId: randomUUID(), credentials },
	);

/** A workflow with ATDF MCP Server and these tools. The nodes of `after` follow its main output. */
function atdfServer(path, tools, { after = [], settings, ...parameters } = {}) {
	const trigger = atdfTrigger(path, parameters);
	const links = [...chain(trigger, ...after), ...hang(tools, trigger)];
	return workflow(path, links, settings && { settings: { executionOrder: 'v1', ...settings } });
}

module.exports = {
	LANGCHAIN,
	atdfServer,
	atdfTool,
	atdfTool2,
	atdfTrigger,
	chain,
	code,
	conditions,
	hang,
	httpRequest,
	httpTool,
	mcpServer,
	mcpTrigger,
	newestTool,
	node,
	selector,
	set,
	start,
	subWorkflow,
	toolbox,
	toolWorkflow,
	webhook,
	withTools,
	workflow,
};
