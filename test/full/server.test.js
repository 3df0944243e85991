const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { installHost } = require('../../scripts/host/install');
const { ROOT } = require('../../scripts/host/run');
const { node, subWorkflow } = require('../../scripts/host/workflows');
const { folderWith } = require('../support/cli');
const { n8n } = require('../support/n8n');
const { makesFiles, publishEcho, publishServer } = require('../support/server');
const { NO_INPUTS, tool } = require('../support/server-calls');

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
