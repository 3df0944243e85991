// ATDF MCP Server is a server that is its own Toolbox.
const { diff, listTools } = require('../../../core');
const { node } = require('../../../scripts/host/workflows');
const { gmail, problems, review, toolbox, trigger, wired } = require('./build');

const server = (parameters) => node('Server', 'atdfServer', 1, parameters);
const [send, draft] = [gmail('send', 'Sends.'), gmail('draft', 'Drafts.')];
const serving = (parameters) => {
	const host = server(parameters);
	return wired([send, host], [draft, host]);
};
const names = (source) => listTools(source).map(({ name }) => name);

test('it checks its tools, and has a token unless it is told not to', () => {
	expect(listTools(serving()).map((listed) => listed.toolbox.name)).toEqual(['Server', 'Server']);
	expect(problems(serving())).toEqual([]);
	expect(problems(serving({ authentication: 'none' }))).toEqual([
		'no-authentication Server',
		'open-write Server',
	]);
});

test('its mode, Allowed Tools and Definitions count', () => {
	expect(names(serving({ mode: 'search' }))).toEqual([
		'send',
		'search_tools',
		'call_tool',
		'draft',
	]);
	expect(problems(serving({ mode: 'search' }))).toEqual([]);
	const allowing = serving({ options: { allowedTools: 'send, sned' } });
	expect([names(allowing), problems(allowing)]).toEqual([['send'], ['unknown-tool-name Server']]);
	const definitions = '- { tool_id: send, inputs: [{ name: to, format: email }] }';
	expect(
		listTools(serving({ options: { definitions } }))[0].tool.inputSchema.properties.to.format,
	).toBe('email');
	expect(problems(serving({ options: { definitions: '- [' } }))).toEqual([
		'unreadable-definitions Server',
	]);
});

test('it refuses what cannot work on a server', () => {
	expect(problems(wired([gmail('ask', 'Asks.', { operation: 'sendAndWait' }), server()]))).toEqual([
		'cannot-wait ask',
	]);
	expect(problems(wired([send, review, server()]))).toContain('review-without-agent Approve');
	const host = server();
	expect(problems(wired([gmail('a b'), host], [gmail('a_b'), host]))).toEqual([
		'duplicate-tool a_b',
	]);
});

test("moving over from n8n's trigger with a Toolbox changes nothing, and search mode breaks callers", () => {
	const box = { ...toolbox(), typeVersion: 2 };
	const before = listTools(wired([send, box, trigger], [draft, box]));
	expect(diff(before, listTools(serving()))).toEqual([]);
	expect(diff(before, listTools(serving({ mode: 'search' })))[0]).toMatchObject({
		tool: 'send',
		breaking: true,
	});
});
