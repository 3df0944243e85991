const { convert, lint, listTools } = require('../../../core');
const server = require('../../fixtures/exports/native-after.json');

const text = JSON.stringify(server, null, 2);
const { nodes, connections } = server;

test.each([
	['a version as text', text.replace('"typeVersion": 2.2', '"typeVersion": "2.2"')],
	['a code fence', `\`\`\`json\n${text}\n\`\`\``],
	['a fence among prose', `Here it is:\r\n\r\n~~~\r\n${text}\r\n~~~\r\nImport it.`],
	[
		"a row of n8n's database",
		{ nodes: JSON.stringify(nodes), connections: JSON.stringify(connections) },
	],
])('an export with %s reads like the plain one', (_about, source) => {
	expect(listTools(source).map(({ name }) => name)).toEqual(['read']);
	expect(convert(source)[0].definition.how_to_use.inputs).toMatchObject([{ name: 'a' }]);
});

test.each([
	['NaN', '"typeVersion": NaN,'],
	['None', '"typeVersion": None,'],
	['a comment', '// the version'],
	['single quotes', `"typeVersion": '2',`],
	['a cut word', '"typeVersion": tru,'],
])('%s is reported at its line, also inside a fence', (_about, fault) => {
	const line = text.split('\n').findIndex((each) => each.includes('"typeVersion": 2,')) + 1;
	const broken = text.replace('"typeVersion": 2,', fault);
	const message = expect.stringMatching(/^This workflow is not valid JSON: .*\.$/);
	expect(lint(broken)[0].findings).toMatchObject([{ line, message }]);
	expect(lint(`See:\n\`\`\`\n${broken}\n\`\`\``)[0].findings).toMatchObject([{ line: line + 2 }]);
});

test('an export that was cut off is reported at its end', () => {
	const start = text.split('\n').slice(0, 12).join('\n');
	expect(lint(start)[0].findings).toMatchObject([{ line: 12 }]);
});
