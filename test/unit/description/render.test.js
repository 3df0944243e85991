const { parseDescription, renderCompact, renderXml, safeToolName } = require('../../../core');

const tool = parseDescription(`description: Deletes <all> notes & files.
when_to_use: A user leaves.
version: 1.10
deprecated: Use purge_v2
annotations: { destructiveHint: yes }
prerequisites: { tools: [export_notes] }
localization:
  es: { description: Borra todo., when_to_use: Un usuario se va. }
inputSchema:
  properties: { id: string, email: email, before: date }
  oneOf: [{ required: [id] }, { required: [email] }]
rules: [{ field: before, lte: today }]
`);

test('the compact text has what the schema cannot say, essentials first', () => {
	expect(renderCompact(tool).split('\n')).toEqual([
		'Deprecated: Use purge_v2.',
		'Deletes <all> notes & files.',
		'When to use: A user leaves.',
		'Destructive: it may change or delete data.',
		'Rules: before not after today; exactly one of id, email.',
		'Prerequisites: tools export_notes.',
		'Version 1.10.',
	]);
});

test('XML escapes what the author wrote', () => {
	expect(renderXml(tool)).toMatch(
		/^<usecase>[^<]*Deletes &lt;all&gt; notes &amp; files[^<]*<\/usecase>\n<instructions>Destructive[^<]*<\/instructions>$/,
	);
});

test.each([
	['es', 'Borra'],
	['es-MX', 'Borra'],
	['fr', 'Deletes'],
])('the language %s', (language, word) => {
	expect(renderCompact(tool, { language })).toContain(word);
});

test.each([
	['tool.get_user', 'tool_get_user'],
	['Réserver (v2)', 'Reserver_v2'],
	['2fa', '_2fa'],
	['x'.repeat(80), 'x'.repeat(64)],
	['予約', ''],
	['___', ''],
])('the name %s becomes "%s"', (name, safe) => {
	expect(safeToolName(name)).toBe(safe);
});
