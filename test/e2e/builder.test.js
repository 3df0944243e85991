// n8n's AI builder finds nodes with this search, in the descriptions that the running n8n has loaded.
const { execFileSync } = require('node:child_process');
const { installHost } = require('../../scripts/host/install');
const { n8n, N8N_MAJOR } = require('../support/n8n');

const SEARCH = `const { NodeTypeParser, searchCodeBuilderNodes } = require('@n8n/ai-utilities/node-catalog');
const { types, queries } = JSON.parse(fs.readFileSync(0));
const parser = new NodeTypeParser(types);
JSON.stringify(queries.map((query) => searchCodeBuilderNodes(parser, [query]).results));`;

// It ranks by the best single word, so "MCP trigger" gives other triggers. That alias is for the editor's panel.
const WANTED = [
	['MCP server', 'atdfServer'],
	['workflow tool', 'atdfTool'],
	['toolkit', 'atdfToolbox'],
	['validate tool arguments', 'atdfValidate'],
	['envelope', 'atdfStandardOutput'],
	['check response', 'atdfResponseCheck'],
	['audit', 'atdfCatalog'],
];

(N8N_MAJOR > 1 ? describe : describe.skip)("n8n's builder", () => {
	let types, results;
	beforeAll(async () => {
		const headers = { cookie: n8n.cookie };
		types = await (await fetch(`${n8n.url}/types/nodes.json`, { headers })).json();
		const { node, folder } = installHost();
		const input = JSON.stringify({ types, queries: WANTED.map(([query]) => query) });
		results = JSON.parse(execFileSync(node, ['-p', SEARCH], { cwd: folder, input }));
	});

	test.each(WANTED.map((each, index) => [...each, index]))(
		'finds for "%s" the node %s, and reads how it is wired',
		(_query, type, index) => {
			const { builderHint } = types.find(({ name }) => name === `n8n-nodes-atdf.${type}`);
			expect(results[index]).toContain(builderHint.searchHint);
		},
	);
});
