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

/** Imports and publishes a folder of workflows under their own ids. Returns the bearer token. */
async function publishFolder(client, folder = path.join(ROOT, 'examples')) {
	const token = randomUUID();
	const bearer = await client.credential('httpBearerAuth', { token });
	const header = await client.credential('httpHeaderAuth', {
		name: 'Authorization',
		value: `Bearer ${token}`,
	});
	const credentials = { bearerAuth: bearer, headerAuth: header };
	const workflows = readWorkflows(folder);
	const published = new Set();

	// n8n 2 publishes a workflow only after those that it calls.
	async function publish(workflow) {
		if (published.has(workflow)) return;
		published.add(workflow);
		for (const node of workflow.nodes) {
			const { workflowId, authentication } = node.parameters;
			if (credentials[authentication]) node.credentials = credentials[authentication];
			const called = workflows.find(({ id }) => id === workflowId?.value);
			if (called) await publish(called);
		}
		await client.publish(workflow);
	}
	for (const workflow of workflows) await publish(workflow);
	return token;
}

module.exports = { publishFolder };
