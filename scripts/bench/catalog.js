// What a catalog behind two tools saves, and how often its search finds the right tool.
const fs = require('node:fs');
const path = require('node:path');
const { listTools, search } = require('../../dist/core');
const { requests } = require('../../test/fixtures/search-requests.json');
const { startN8n } = require('../host');
const { publishFolder } = require('../host/examples');
const { ROOT } = require('../host/run');
const { atdfTool, mcpServer } = require('../host/workflows');

const GITHUB = path.join(ROOT, '../shared/public/mcp-tools/github.json');

async function listingSizes(catalogs) {
	const { client, stop } = await startN8n();
	async function report(name, serverPath, token) {
		const mcp = await client.mcp(serverPath, { token });
		const tools = await mcp.list();
		console.log(
			`  ${name}: ${tools.length} tools, ${Buffer.byteLength(JSON.stringify({ tools }))} bytes`,
		);
		await mcp.close();
	}
	try {
		console.log('\nSize of tools/list');
		await report('search and call', 'atdf-catalog', await publishFolder(client));
		for (const [name, text] of Object.entries(catalogs)) {
			const tools = listTools(text).map((tool) =>
				atdfTool(tool.name, text, '', { toolName: tool.name }),
			);
			await client.publish(mcpServer(name, tools));
			await report(`all of ${name}`, name);
		}
	} finally {
		await stop();
	}
}

module.exports = async () => {
	const github = fs.existsSync(GITHUB) && fs.readFileSync(GITHUB, 'utf8');
	await listingSizes(github ? { github } : {});
	if (!github)
		return console.log("\nSkipping search: GitHub's tools in ../shared/public are absent.");

	console.log('\nRequests whose tool is among the first three');
	const tools = listTools(github);
	for (const style of ['keywords', 'sentence', 'paraphrase', 'all']) {
		const asked = requests.filter((each) => style === 'all' || each.style === style);
		const hits = asked.filter((each) =>
			search(tools, each.request, 3).some(({ listed }) => each.tools.includes(listed.name)),
		);
		console.log(`  ${style}: ${hits.length} of ${asked.length}`);
	}
};
