const { randomUUID } = require('node:crypto');
const { N8nClient } = require('../../scripts/host/client');
const { N8N_MAJOR } = require('../../scripts/host/install');
const { until } = require('../../scripts/host/processes');
const { mcpServer } = require('../../scripts/host/workflows');

const shared = JSON.parse(process.env.ATDF_TEST_N8N);
const n8n = new N8nClient(shared);

const unique = (name) => `${name}-${randomUUID().slice(0, 8)}`;

const connections = [];
afterAll(() => Promise.all(connections.map((mcp) => mcp.close())));

async function connect(path, options, client = n8n) {
	const mcp = await client.mcp(path, options);
	connections.push(mcp);
	return mcp;
}

/** Publishes a server with these tool nodes and connects to it. */
async function serve(tools, client = n8n, { headers, ...trigger } = {}) {
	const path = unique('server');
	const id = await client.publish(mcpServer(path, tools, trigger));
	return Object.assign(await connect(path, { headers }, client), { id, path });
}

/** A workflow's ended executions with their data, once there are `count` of them. */
async function executionsOf(workflowId, count, client = n8n, unfinished = []) {
	const headers = { 'X-N8N-API-KEY': client.apiKey };
	return await until(`${count} executions`, async () => {
		const response = await fetch(
			`${client.url}/api/v1/executions?includeData=true&workflowId=${workflowId}`,
			{ headers },
		);
		const ended = (await response.json()).data.filter(
			({ status }) => !['new', 'running', ...unfinished].includes(status),
		);
		return ended.length >= count && ended;
	});
}

/** For what n8n 1 does not have. */
const testOnN8n2 = N8N_MAJOR > 1 ? test : test.skip;

module.exports = { ...shared, testOnN8n2, n8n, N8N_MAJOR, connect, executionsOf, serve, unique };
