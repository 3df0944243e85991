const { toolbox } = require('../../scripts/host/workflows');
const { serve, testOnN8n2 } = require('../support/n8n');
const { mcpClientTool, useRemoteServer } = require('../support/remote-server');

const ADVICE = `No file /reports/q3.csv; try ?archived=1.${' Ask for fewer rows.'.repeat(1000)}`;
const remote = useRemoteServer(
	() => [{ name: 'read', description: 'd', inputSchema: { type: 'object', properties: {} } }],
	() => ({ isError: true, content: [{ type: 'text', text: ADVICE }] }),
);

testOnN8n2("a remote tool's error reaches the model whole", async () => {
	const mcp = await serve([toolbox([mcpClientTool('files', remote.url)])]);
	const [{ name }] = await mcp.list();
	expect((await mcp.call(name, {})).answer.data.message).toBe(ADVICE);
});
