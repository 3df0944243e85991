// What the table of kinds says, as audit and list read it.
const { kindOf, listTools } = require('../../../core');
const { KINDS } = require('../../../core/workflow/kinds/table');
const { LANGCHAIN, node } = require('../../../scripts/host/workflows');
const { agent, findings, gmail, mcpClient, problems, review, toolbox, wired } = require('./build');

test.each([
	['n8n-nodes-mcp.mcpClientTool', 'appNode'],
	['n8n-nodes-other.agentTool', 'appNode'],
	['n8n-nodes-other.atdfTool', 'appNode'],
	['n8n-nodes-other.toolWorkflow', 'other'],
	['n8n-nodes-other.toolCalculator', 'other'],
	['@n8n/mcp-registry.notion', 'remoteServer'],
	[`${LANGCHAIN}.mcpRegistryClientTool`, 'remoteServer'],
	['n8n-nodes-langchain.toolWorkflow', 'callWorkflow'],
	['CUSTOM.atdfTool', 'atdfTool'],
])('%s is of the kind %s', (type, kind) => expect(kindOf(node('n', type, 1))).toBe(KINDS[kind]));

describe('Definitions for the selected tools of a remote server', () => {
	const remote = mcpClient({ include: 'selected', includeTools: ['get_issue'] });
	const defining = (id) => {
		const definitions = `- tool_id: ${id}\n  description: Gets.\n  inputs: { n: int }`;
		return wired([remote, toolbox({ options: { definitions } }), agent]);
	};

	test.each(['get_issue', 'Git_Hub_get_issue'])('%s describes its tool', (id) => {
		expect(problems(defining(id))).toEqual([]);
		expect(listTools(defining(id))).toMatchObject([{ name: 'Git_Hub_get_issue', format: 'atdf' }]);
	});

	test('a tool that is not selected is reported', () => {
		expect(problems(defining('close_issue'))).toEqual(['unknown-tool-name Toolbox']);
	});
});

test('the audit says what the Toolbox says of a node that waits behind it', () => {
	const helper = node('Helper', `${LANGCHAIN}.agentTool`, 3);
	const ask = gmail('Ask', undefined, { operation: 'sendAndWait' });
	for (const row of [[gmail('Send'), review], [ask], [ask, helper]]) {
		const refusal = (...hosts) =>
			findings(wired([...row, ...hosts])).find(({ rule }) => rule === 'cannot-wait');
		const newAgent = { ...agent, typeVersion: 3.1 };
		expect(refusal(toolbox(), { ...agent, typeVersion: 2.2 })).toMatchObject({
			node: row.at(-1).name,
			message: expect.stringContaining('a new AI Agent node'),
		});
		expect(refusal(toolbox({ options: { timeout: 5 } }), newAgent).message).toContain('Timeout');
		expect(refusal(toolbox(), newAgent)).toBeUndefined();
	}
	expect(problems(wired([gmail('Send'), toolbox(), review, agent]))).toEqual([]);
});
