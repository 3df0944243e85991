const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./run');

function readWorkflows(folder) {
	return fs
		.readdirSync(folder, { recursive: true })
		.filter((file) => file.endsWith('.json'))
		.sort()
		.map((file) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8')));
}

/** Imports and publishes a folder of workflows that call each other. Returns the bearer token. */
async function publishFolder(client, folder = path.join(ROOT, 'examples'), more = {}) {
	const token = randomUUID();
	const bearer = await client.credential('httpBearerAuth', { token });
	const header = await client.credential('httpHeaderAuth', {
		name: 'Authorization',
		value: `Bearer ${token}`,
	});
	const own = await client.credential('atdfServerToken', { token });
	const credentials = { bearerAuth: bearer, headerAuth: header, token: own, ...more };
	const workflows = readWorkflows(folder);
	const published = new Map();

	// n8n 2 publishes a workflow only after those that it calls, and n8n 1 gives each a new id.
	async function publish(workflow) {
		if (published.has(workflow)) return published.get(workflow);
		for (const node of workflow.nodes) {
			const { workflowId, authentication } = node.parameters;
			if (credentials[authentication]) node.credentials = credentials[authentication];
			const called = workflowId && workflows.find(({ id }) => id === workflowId.value);
			if (called) workflowId.value = await publish(called);
		}
		published.set(workflow, await client.publish(workflow));
		return published.get(workflow);
	}
	for (const workflow of workflows) await publish(workflow);
	return token;
}

module.exports = { publishFolder };
