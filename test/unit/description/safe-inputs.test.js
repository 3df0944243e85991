const { lint, parseDescription, validateArguments, withSafeInputs } = require('../../../core');
const { mcpServer, node, selector } = require('../../../scripts/host/workflows');
const { toolWith } = require('../../support/tools');

const string = { type: 'string' };
const named = (...names) => toolWith(Object.fromEntries(names.map((name) => [name, string])));
const listed = (...names) =>
	Object.keys(withSafeInputs(named(...names)).tool.inputSchema.properties);
const marked = (start) => expect.stringMatching(new RegExp(`^${start}_[\\da-f]{6}$`));

test.each([
	[
		['Full Name', 'id'],
		['Full_Name', 'id'],
	],
	[
		['Prénom', 'filter[a]'],
		['Prenom', 'filter_a'],
	],
	[
		['名前', '住所'],
		[marked('input'), marked('input')],
	],
	[
		['Full Name', 'full_name'],
		[marked('Full_Name'), 'full_name'],
	],
	[
		[`${'a'.repeat(64)}1`, `${'a'.repeat(64)}2`],
		[marked('a{56}'), marked('a{56}')],
	],
])('%j is listed as %j', (names, expected) => expect(listed(...names)).toEqual(expected));

test('a name does not depend on the place of its input', () => {
	expect(listed('名前', '住所')).toEqual(listed('住所', '名前').reverse());
});

test('safe names and fixed inputs are left alone', () => {
	expect(withSafeInputs(named('id', 'Tenant ID'), ['Tenant ID'])).toBeUndefined();
});

test('a value under the own name is checked, or else never handed over', () => {
	const { toListed, toOwn } = withSafeInputs(named('Full Name'));
	expect(toListed({ 'Full Name': 1 })).toEqual({ Full_Name: 1 });
	expect(toOwn({ Full_Name: 'a', 'Full Name': 1 })).toEqual({ 'Full Name': 'a' });
	expect(toOwn({ 'Full Name': 1 })).toEqual({});
});

test('rules, conditions, advice, synonyms and secrets follow the name', () => {
	const { tool } = withSafeInputs(
		parseDescription({
			description: 'd',
			inputSchema: {
				type: 'object',
				properties: {
					'From (€)': { type: 'number' },
					'To (€)': { type: 'number' },
					'Size (EU)': { enum: ['large'] },
					'PIN (4)': { type: 'string', maxLength: 4, solution: 'Ask for it.' },
				},
				dependentRequired: { 'To (€)': ['From (€)'] },
			},
			rules: [{ field: 'To (€)', gt: 'From (€)' }],
			synonyms: { 'Size (EU)': { large: ['big'] } },
			sensitive: ['PIN (4)'],
		}),
	);
	const check = (args) => validateArguments(tool, args);
	expect(check({ From: 2, To: 1 }).errors).toMatchObject([{ field: 'To' }]);
	expect(check({ To: 1 }).errors).toMatchObject([{ field: 'From' }]);
	expect(check({ Size_EU: 'big' }).value).toEqual({ Size_EU: 'large' });
	const refused = JSON.stringify(check({ PIN_4: '987654' }).errors);
	expect(refused).toContain('Ask for it.');
	expect(refused).not.toContain('987654');
});

test.each([
	[3, true],
	[4, false],
])('lint of version %d reports the name: %s', (version, isReported) => {
	const description = 'description: d\ninputs: { Full Name: str }';
	const tool = node('t', 'atdfTool', version, {
		describeWith: 'atdf',
		description,
		workflowId: selector('a'),
	});
	const [{ findings }] = lint(mcpServer('s', [tool]));
	expect(findings.some(({ rule }) => rule === 'unsafe-key')).toBe(isReported);
});
