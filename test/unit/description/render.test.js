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

describe('results, failures and examples', () => {
	const withDescription = (description) =>
		parseDescription({
			description,
			how_to_use: {
				inputs: { order: 'string', tenant: 'string', pin: 'string' },
				outputs: {
					success: 'The order & its lines',
					failure: [{ code: 'NOT_FOUND', description: 'No such order.' }, { code: 'LOCKED' }],
				},
			},
			sensitive: ['pin'],
			examples: [
				{
					goal: 'For acme',
					input_values: { order: 'A-1 4711', tenant: 'acme', Tenant: 'acme', pin: '4711' },
				},
			],
		});

	test('come last, without hidden inputs and sensitive values', () => {
		const text = renderCompact(withDescription('Gets an order.'), { hidden: ['tenant'] });
		expect(text.split('\n')).toEqual([
			'Gets an order.',
			'Returns: The order & its lines.',
			'Errors: NOT_FOUND (No such order), LOCKED.',
			'Example: {"order":"A-1 [hidden]"}',
		]);
	});

	test('get shorter before they are left out', () => {
		expect(
			renderCompact(withDescription('x'.repeat(1985)))
				.split('\n')
				.slice(1),
		).toEqual(['Returns: The order & its lines.', 'Errors: NOT_FOUND, LOCKED.']);
	});

	test('never push the text past 2,048 characters, and never cut the description', () => {
		for (let length = 1750; length <= 1940; length += 5) {
			expect(renderXml(withDescription('x'.repeat(length))).length).toBeLessThanOrEqual(2048);
			expect(renderCompact(withDescription('x'.repeat(length + 108))).length).toBeLessThanOrEqual(
				2048,
			);
		}
		expect(renderCompact(withDescription('x'.repeat(3000)))).toBe('x'.repeat(3000));
	});
});
