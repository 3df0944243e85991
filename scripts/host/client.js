// Drives n8n as its editor does, and calls its MCP servers as a client does.
const { Client } = require('@modelcontextprotocol/sdk/client/index.js');
const { SSEClientTransport } = require('@modelcontextprotocol/sdk/client/sse.js');
const {
	StreamableHTTPClientTransport,
} = require('@modelcontextprotocol/sdk/client/streamableHttp.js');
const { parse } = require('flatted');
const { N8N_MAJOR } = require('./install');
const { until } = require('./processes');

function orNotFound(error) {
	if (error.status !== 404) throw error;
}

class McpClient {
	constructor(sdk) {
		this.sdk = sdk;
	}

	async list() {
		return (await this.sdk.listTools()).tools;
	}

	/** `answer` is the parsed text, with Call n8n Workflow Tool's one-element array taken off. */
	async call(name, args, options) {
		const result = await this.sdk.callTool({ name, arguments: args }, undefined, options);
		const [{ text }, ...files] = result.content;
		const parsed = /^[[{]/.test(text) ? JSON.parse(text) : undefined;
		return {
			text,
			files,
			isError: result.isError === true,
			answer: Array.isArray(parsed) ? parsed[0] : parsed,
		};
	}

	close() {
		return this.sdk.close();
	}
}

class N8nClient {
	constructor({ url, cookie, apiKey }) {
		this.url = url;
		this.cookie = cookie;
		this.apiKey = apiKey;
	}

	/** Makes the owner's account, or with `path` set to `/login` signs in to it. */
	static async setUp(url, { email, password }, path = '/owner/setup') {
		const names = { firstName: 'Local', lastName: 'Owner' };
		const response = await fetch(`${url}/rest${path}`, {
			method: 'POST',
			headers: { 'content-type': 'application/json', connection: 'close' },
			body: JSON.stringify({ email, emailOrLdapLoginId: email, password, ...names }),
		});
		if (!response.ok) throw new Error(`POST ${path}: ${await response.text()}`);
		const client = new N8nClient({ url, cookie: response.headers.get('set-cookie').split(';')[0] });
		const scopes = ['workflow:read', 'workflow:list', 'execution:read', 'execution:list'];
		client.apiKey = (
			await client.rest('POST', '/api-keys', {
				label: `read ${Date.now()}`,
				scopes,
				expiresAt: null,
			})
		).rawApiKey;
		return client;
	}

	async rest(method, path, body) {
		const response = await fetch(`${this.url}/rest${path}`, {
			method,
			// On a busy machine n8n may close an idle connection just as it is used again.
			headers: { 'content-type': 'application/json', cookie: this.cookie, connection: 'close' },
			body: body && JSON.stringify(body),
		});
		const text = await response.text();
		// n8n answers an unknown address with the editor's page.
		const status = text.startsWith('<') && response.ok ? 404 : response.status;
		if (status >= 300)
			throw Object.assign(new Error(`${method} ${path}: ${status} ${text.slice(0, 500)}`), {
				status,
			});
		return JSON.parse(text).data;
	}

	/** Returns the `credentials` entry for a node. */
	async credential(type, data) {
		const { id, name } = await this.rest('POST', '/credentials', { name: type, type, data });
		return { [type]: { id, name } };
	}

	create(workflow) {
		return this.rest('POST', '/workflows', {
			settings: { executionOrder: 'v1' },
			...workflow,
			active: false,
		});
	}

	async activate({ id, versionId, nodes }) {
		// n8n 1 runs sub-workflows unpublished, and refuses to activate one.
		if (N8N_MAJOR === 1 && !nodes.some((node) => node.webhookId)) return;
		await this.rest('POST', `/workflows/${id}/activate`, { versionId });
		if (N8N_MAJOR === 1) return;
		// On n8n 2, publishing goes on after the answer.
		// Older ones have finished by then, and have no such address.
		const status = async () =>
			(await this.rest('GET', `/workflows/${id}/publication-status`).catch(orNotFound))?.status;
		await until(`workflow ${id} to be published`, async () => (await status()) !== 'in_progress');
	}

	/** Returns the workflow's id. */
	async publish(workflow) {
		const created = await this.create(workflow);
		await this.activate(created);
		return created.id;
	}

	/** Saves a changed draft and returns it. */
	async edit(id, change) {
		const workflow = await this.rest('GET', `/workflows/${id}`);
		change(workflow);
		const { nodes, connections, versionId } = workflow;
		return await this.rest('PATCH', `/workflows/${id}`, { nodes, connections, versionId });
	}

	/** `results` has the latest, also running ones. `count` counts those that have ended. */
	executions(workflowId) {
		return this.rest(
			'GET',
			`/executions?filter=${encodeURIComponent(JSON.stringify({ workflowId }))}`,
		);
	}

	async countExecutions(workflowId) {
		return (await this.executions(workflowId)).count;
	}

	/** One execution with its data, as the editor reads it. */
	async execution(id, query = '') {
		const execution = await this.rest('GET', `/executions/${id}${query}`);
		return { ...execution, data: parse(execution.data) };
	}

	/** The execution, once it has paused. */
	paused(id) {
		return until(`execution ${id} to wait`, async () => {
			const execution = await this.execution(id);
			return execution.status === 'waiting' && execution;
		});
	}

	/** Calls the address that a Wait node "On Webhook Call" waits for. */
	async resume(id, query = {}) {
		const { data } = await this.paused(id);
		const search = new URLSearchParams({ ...query, signature: data.resumeToken });
		const response = await fetch(`${this.url}/webhook-waiting/${id}?${search}`);
		if (!response.ok)
			throw new Error(`Resuming ${id}: ${response.status} ${await response.text()}`);
	}

	async post(path, body) {
		const response = await fetch(`${this.url}/webhook/${path}`, {
			method: 'POST',
			headers: { 'content-type': 'application/json', connection: 'close' },
			body: JSON.stringify(body),
		});
		const isJson = response.headers.get('content-type')?.includes('json');
		return { status: response.status, body: await (isJson ? response.json() : response.text()) };
	}

	async mcp(path, { transport = 'http', token, headers: more } = {}) {
		const Transport = transport === 'sse' ? SSEClientTransport : StreamableHTTPClientTransport;
		const headers = { ...(token && { authorization: `Bearer ${token}` }), ...more };
		const sdk = new Client({ name: 'n8n-nodes-atdf', version: '1' });
		await sdk.connect(
			new Transport(new URL(`${this.url}/mcp/${path}`), { requestInit: { headers } }),
		);
		return new McpClient(sdk);
	}
}

module.exports = { N8nClient };
