const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { startN8n } = require('../../scripts/host');
const { installHost } = require('../../scripts/host/install');
const { ROOT } = require('../../scripts/host/run');
const { startPostgres, startRedis } = require('../../scripts/host/services');
const { node, subWorkflow } = require('../../scripts/host/workflows');
const { folderWith } = require('../support/cli');
const { useGates } = require('../support/gate');
const { executionsOf, n8n, tarball } = require('../support/n8n');
const { makesFiles, publishEcho, publishServer, rpc } = require('../support/server');
const { NO_INPUTS, testServerCalls, testServerFiles, tool } = require('../support/server-calls');

/** The scenarios that need only tools and no stream. */
const OFFERED =
	`server-initialize ping tools-list tools-call-simple-text tools-call-image tools-call-audio
tools-call-embedded-resource tools-call-mixed-content tools-call-error json-schema-2020-12
dns-rebinding-protection`.split(/\s/);

const SCHEMA_2020 = JSON.stringify({
	description: 'd',
	inputSchema: {
		$schema: 'https://json-schema.org/draft/2020-12/schema',
		type: 'object',
		$defs: { address: { type: 'object', properties: { city: { type: 'string' } } } },
		properties: { address: { $ref: '#/$defs/address' } },
		additionalProperties: false,
	},
});

const results = folderWith({});

test("MCP's conformance suite passes", async () => {
	const ending = (nodes) => n8n.publish(subWorkflow('conformance', ...nodes));
	const withFiles = async (name, ...types) =>
		tool(name, await ending(makesFiles(types.map((type) => ['file', type, 9]))), NO_INPUTS);
	const echo = await publishEcho(n8n);
	const { url } = await publishServer(n8n, [
		tool('test_simple_text', echo, NO_INPUTS),
		tool('json_schema_2020_12_tool', echo, SCHEMA_2020),
		tool(
			'test_error_handling',
			await ending([node('Fail', 'stopAndError', 1, { errorMessage: 'No' })]),
			NO_INPUTS,
		),
		await withFiles('test_image_content', 'image/png'),
		await withFiles('test_audio_content', 'audio/wav'),
		await withFiles('test_embedded_resource', 'text/plain'),
		await withFiles('test_multiple_content_types', 'image/png', 'application/json'),
	]);
	// The suite needs a newer Node than this package does. It exits with 1 for the scenarios that are not offered.
	const suite = path.join(ROOT, 'node_modules/@modelcontextprotocol/conformance/dist/index.js');
	const args = [suite, 'server', '--url', url, '--suite', 'all', '--output-dir', results];
	await promisify(execFile)(installHost().node, args).catch(() => undefined);
	const statusesOf = (scenario) => {
		const folder = fs
			.readdirSync(results)
			.find((name) => new RegExp(`^server-${scenario}-\\d`).test(name));
		const checks = JSON.parse(fs.readFileSync(path.join(results, folder, 'checks.json'), 'utf8'));
		return [...new Set(checks.map(({ status, errorMessage }) => errorMessage ?? status))];
	};
	expect(OFFERED.map((name) => [name, statusesOf(name)])).toEqual(
		OFFERED.map((name) => [name, ['SUCCESS']]),
	);
});

describe('files that n8n keeps in memory', () => {
	let own;
	beforeAll(
		async () =>
			(own = await startN8n({ env: { N8N_DEFAULT_BINARY_DATA_MODE: 'default' }, tarball })),
	);
	afterAll(() => own?.stop());
	testServerFiles(() => own.client);
});

describe('queue mode', () => {
	const newGate = useGates();
	let redis, postgres, queued;
	beforeAll(async () => {
		redis = await startRedis();
		postgres = await startPostgres();
		const env = { ...redis.env, ...postgres.env, N8N_DEFAULT_BINARY_DATA_MODE: 'database' };
		queued = await startN8n({ env, workers: 1, tarball });
	});
	afterAll(async () => {
		await queued?.stop();
		await redis?.stop();
		await postgres?.stop();
	});

	describe('calls', () => testServerCalls(() => queued.client));

	describe('files in the database', () => testServerFiles(() => queued.client));

	async function heldCall(options) {
		const gate = newGate();
		const slow = await queued.client.publish(subWorkflow('slow', ...gate.nodes));
		const server = await publishServer(queued.client, [tool('slow', slow, NO_INPUTS)], { options });
		const answered = (await server.connect()).call('slow', {});
		await gate.reached();
		return { server, answered, gate };
	}
	const LOST = {
		isError: true,
		answer: {
			data: { code: 'TOOL_EXECUTION_FAILED', message: expect.stringContaining('worker stopped') },
		},
	};

	test('a call whose execution n8n ends gets an envelope', async () => {
		const { server, answered, gate } = await heldCall({ timeout: 0 });
		const [{ id }] = (await queued.client.executions(server.id)).results;
		await queued.client.rest('POST', `/executions/${id}/stop`);
		expect(await answered).toMatchObject({
			isError: true,
			answer: { data: { code: 'TOOL_EXECUTION_FAILED' } },
		});
		gate.open();
	});

	test('so does one that no worker takes in time, which then never starts', async () => {
		const options = { timeout: 0.1 };
		const echo = await publishEcho(queued.client);
		const server = await publishServer(queued.client, [tool('t', echo, NO_INPUTS)], { options });
		const mcp = await server.connect();
		const [{ pid }] = queued.workers;
		process.kill(pid, 'SIGSTOP');
		const answered = await mcp.call('t', {}).finally(() => process.kill(pid, 'SIGCONT'));
		expect(answered).toMatchObject(LOST);
		const [{ data }] = await executionsOf(server.id, 1, queued.client);
		expect(data.resultData.error.message).toBe('The call was not run');
		expect(await queued.client.countExecutions(echo)).toBe(0);
	});

	test('so does one whose worker dies, and the server still lists its tools', async () => {
		const { server, answered } = await heldCall({ timeout: 8 });
		await queued.workers[0].stop('SIGKILL');
		expect(await answered).toMatchObject(LOST);
		expect((await server.post(rpc('tools/list'))).body.result.tools).toHaveLength(1);
	});
});
