// The nodes of the main path, the server's own work and Execute step.
const {
	chain,
	code,
	httpTool,
	mcpServer,
	node,
	subWorkflow,
	webhook,
	workflow,
} = require('../../scripts/host/workflows');
const { AGENT_3, useAgents } = require('../support/agents');
const { useApi } = require('../support/api');
const { client, isBefore, needs, tool, toolbox } = require('../support/hosts');
const { executionsOf, unique } = require('../support/n8n');
const { makesFiles, publishEcho, publishServer } = require('../support/server');

const BOOK = 'description: Books.\ninputs: { guests: int }';

const agents = useAgents(() => client);
const api = useApi(() => [200, 'aaaa', { 'content-type': 'image/png' }]);
let echo;
beforeAll(async () => (echo = await publishEcho(client)));

async function through(nodes, body) {
	const path = unique('nodes');
	await client.publish(
		workflow(path, chain(webhook(path), code('Body', 'return [$json.body];'), ...nodes)),
	);
	return (await client.post(path, body)).body;
}

test('ATDF Validate, Standard Output and Response Check', async () => {
	const nodes = [
		node('Validate', 'atdfValidate', 2, { definition: BOOK, options: {} }),
		node('Output', 'atdfStandardOutput', 1, { options: {} }),
		node('Check', 'atdfResponseCheck', 1, { options: {} }),
	];
	expect(await through(nodes, { guests: '2' })).toMatchObject({
		status: 'success',
		data: { guests: 2 },
	});
});

test('ATDF Catalog', async () => {
	const nodes = [node('Catalog', 'atdfCatalog', 2, { operation: 'list' })];
	expect(await through(nodes, mcpServer('s', [tool('book', echo, BOOK)]))).toMatchObject({
		name: 'book',
	});
});

test('ATDF MCP Server sends files, flags a refusal and records each call', async () => {
	const files = await client.publish(
		subWorkflow('files', ...makesFiles([['a.csv', 'text/csv', 3]])),
	);
	const server = await publishServer(client, [
		tool('export', files, BOOK),
		httpTool('download', 'Downloads.', api.url),
	]);
	const mcp = await server.connect();
	expect((await mcp.call('export', { guests: 1 })).files).toMatchObject([
		{ resource: { text: 'aaa' } },
	]);
	expect((await mcp.call('download', {})).files).toMatchObject([{ type: 'image' }]);
	expect((await mcp.call('export', {})).isError).toBe(true);
	expect(await server.records(3)).toMatchObject([
		{ tool: 'export', status: 'success' },
		{ tool: 'download', status: 'success' },
		{ tool: 'export', status: 'error' },
	]);
});

describe('Execute step', () => {
	async function executeStep(id, nodeName, name) {
		const workflowData = await client.rest('GET', `/workflows/${id}`);
		await client.rest('POST', `/workflows/${id}/run`, {
			workflowData,
			destinationNode: { nodeName, mode: 'inclusive' },
			runData: {},
			agentRequest: { query: { [name]: {} }, tool: { name } },
		});
		const [{ data }] = await executionsOf(id, 1);
		return JSON.stringify([data.resultData.runData[nodeName], data.resultData.error]);
	}

	test('runs ATDF Workflow Tool', async () => {
		const { id } = await client.create(mcpServer(unique('step'), [tool('book', echo, BOOK)]));
		expect(await executeStep(id, 'book', 'book')).toContain('VALIDATION_ERROR');
	});

	test.each([
		[
			'Toolbox',
			'toolbox',
			() => toolbox([tool('a', echo, BOOK), tool('b', echo, BOOK)]),
			'"name":"b"',
		],
		['slow', 'slow', () => tool('slow', echo, BOOK, { slowCalls: 'job' }), 'VALIDATION_ERROR'],
	])('of %s under AI Agent 3 says if n8n is too old', async (nodeName, name, make, expected) => {
		const { id } = await agents.agentWith(AGENT_3, [make()], { save: 'create' });
		expect(await executeStep(id, nodeName, name)).toContain(
			isBefore('2.24') ? needs('2.24') : expected,
		);
	});
});
