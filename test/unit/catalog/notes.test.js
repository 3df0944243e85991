const { convert, draftNotes, readWorkflows, unavailable } = require('../../../core');
const { gmail, trigger, wired } = require('./build');

test.each(['atdf', 'mcp', 'xml'])('convert to %s names what it cannot use', (target) => {
	const text = 'description: d\neffect: mails\ninputs:\n  day: { type: date, default: 04/03/2031 }';
	expect(convert(text, target)[0].notes).toEqual([
		expect.stringContaining('"effect"'),
		expect.stringContaining('The default of "day"'),
	]);
});

test('a draft that differs from the published version is named, unless nodes were only moved', () => {
	const activeVersion = wired([gmail('mail', 'Sends.'), trigger]);
	const notes = (draft) => draftNotes(readWorkflows({ ...draft, activeVersion }));
	const nodes = activeVersion.nodes.map((node) => ({ ...node, position: [7, 7] }));
	expect(notes({ ...activeVersion, nodes })).toEqual([]);
	expect(notes(wired([gmail('mail', 'Mended.'), trigger]))).toEqual([
		expect.stringContaining('"Host"'),
	]);
});

test.each([
	['Could not connect to your MCP server: auth.example.com refused', 'TOOL_EXECUTION_FAILED'],
	['Could not connect to your MCP server: no address for oauth', 'TOOL_EXECUTION_FAILED'],
	['Could not connect to your MCP server. Authentication failed.', 'TOOL_MISCONFIGURED'],
])('a remote MCP server that fails with %j gives %s', (message, code) => {
	expect(unavailable('Remote', new Error(message), true).data.code).toBe(code);
});
