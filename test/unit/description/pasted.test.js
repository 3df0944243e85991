const { DescriptionError, parseDescription, validateArguments } = require('../../../core');
const { NotAtdfError } = require('../../../core/description/error');
const { fc } = require('../../support/arbitraries');
const { errorOf } = require('../../support/tools');

const CLEAN = `description: Finds an invoice.
when_to_use: A customer asks about a bill.
how_to_use:
  inputs:
    - name: invoice_id
      type: string
      description: The invoice number.
    - name: limit
      type: integer
      required: false
      maximum: 50
    - { name: tags, type: "string[]", required: false }
rules:
  - { field: limit, gt: 0 }
`;
const clean = parseDescription(CLEAN);
const indent = (text, by) => text.replace(/^(?=.)/gm, by);

const PASTES = {
	'a byte-order mark': (text) => `\ufeff${text}`,
	CRLF: (text) => text.replaceAll('\n', '\r\n'),
	CR: (text) => text.replaceAll('\n', '\r'),
	tabs: (text) => text.replace(/^( {2})+/gm, (spaces) => '\t'.repeat(spaces.length / 2)),
	'tabs for four spaces': (text) => text.replace(/^ {4}/gm, '\t'),
	'non-breaking indentation': (text) =>
		text.replace(/^ +/gm, (spaces) => '\u00a0'.repeat(spaces.length)),
	'only non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
	'trailing spaces': (text) => text.replaceAll('\n', ' \u00a0\t\n'),
	'an indented block': (text) => indent(text, '    '),
	'an indented block that was trimmed': (text) => indent(text, '    ').trim(),
	'terminal colours': (text) => text.replace(/^.+/gm, '\x1b[1;32m$&\x1b[0m'),
	'a quotation': (text) => indent(text, '> '),
	'--- lines': (text) => `---\n${text}---\n`,
	'a code fence': (text) => `\`\`\`yaml\n${text}\`\`\``,
	'both, indented, in prose': (text) =>
		`Sure! Here it is:\n\n${indent(`\`\`\`\n---\n${text}---\n\`\`\``, '  ')}\n\nNote: ask billing: first.`,
	'prose without fences': (text) =>
		`Here is the tool:\n\n${text}\nTell me if you need more:\n- changes\n- tests`,
	'a second fence with an example call': (text) =>
		`\`\`\`yaml\n${text}\`\`\`\nCall it so:\n\`\`\`json\n{ "limit": 2 }\n\`\`\``,
	'a list in the prose after it': (text) => `${text}\n- limit is the most lines`,
	'prose that mentions inputs': (text) =>
		`It has, inputs: two.\n\`\`\`\n${text}\`\`\`\n- name: is not one\n\`\`\`\ntype: call\n\`\`\``,
	'a bare list type': (text) => text.replace('"string[]"', 'string[]'),
	'quoted flags': (text) => text.replaceAll('false', '"False"'),
};

describe.each(Object.entries(PASTES))('with %s', (_name, paste) => {
	test('it reads like the clean text', () => {
		expect(parseDescription(paste(CLEAN))).toEqual(clean);
	});

	test('a fault is still found, at its line', () => {
		const text = paste(CLEAN.replace('maximum', 'maximun'));
		const line = text.split(/\r\n?|\n/).findIndex((each) => each.includes('maximun')) + 1;
		expect(errorOf(() => parseDescription(text))).toMatchObject({
			line,
			message: expect.stringContaining('"maximum"'),
		});
	});
});

test('JSON in prose, with tabs and curly quotes', () => {
	const json = JSON.stringify(
		{ name: 't', description: 'a, b: c', inputSchema: { properties: { x: { type: 'string' } } } },
		null,
		'\t',
	);
	for (const text of [
		`Here:\n${json}\nDone.`,
		`\ufeff${json}`,
		`${json}\nSee [docs]`,
		json.replaceAll('{\n', '{ // a note\n'),
		json.replace(/"([^"]*)"/g, '“$1”'),
	]) {
		expect(parseDescription(text)).toEqual(parseDescription(json));
	}
});

test.each([
	'Example: INV-7',
	'Order #5 or later',
	'#5 or later',
	'The # of guests',
	'{"a": 1} is the shape',
	'["a"] or ["b"]',
	'[Beta] The number',
	'{id} of the invoice',
	'{{ $json.id }} stays text',
	'*Required* number',
	'& more',
	'@ sign first',
	'`INV-7` or so',
	'"INV-7" or so',
	"'tis the number",
	'> 0',
	'- or none',
	'!important',
	'Ends with:',
	'12.50',
	'null or a number',
])('the prose %s is text', (prose) => {
	const tool = parseDescription(
		CLEAN.replace('The invoice number.', () => prose).replace('Finds an invoice.', () => prose),
	);
	expect([tool.description, tool.inputSchema.properties.invoice_id.description]).toEqual([
		prose,
		prose,
	]);
});

test.each([
	['One.\n  Example: two', 'One. Example: two'],
	['\n  One thing. Example: two', 'One thing. Example: two'],
	['Order.\n  asc: oldest first', 'Order. asc: oldest first'],
	['|\n  Modes:\n  \t- fast', 'Modes:\n\t- fast\n'],
	['One. # a comment', 'One.'],
	[
		'|\n  ```\n  description: a: b\n  ```\n  ---\n  outputs: [',
		'```\ndescription: a: b\n```\n---\noutputs: [\n',
	],
	['"a\u00a0b"', 'a\u00a0b'],
])('the description %j', (written, read) => {
	expect(parseDescription(CLEAN.replace('Finds an invoice.', written))).toEqual({
		...clean,
		description: read,
	});
});

test.each([
	'outputs: a: b: [',
	'outputs:\nThe invoice, or an error.',
	'outputs:\n    inputs:\n      - name: echo\n    rules: the rules that applied',
	'outputs:\n    data: (ok)\n      name: x\n    data: *none',
	'outputs:\n  - name: result\n    type: "unclosed',
	'outputs: {\n    "a": ...\n  }',
])('free-form %j disturbs nothing, before or after the inputs', (outputs) => {
	for (const next of ['  inputs:', 'rules:']) {
		const tool = parseDescription(CLEAN.replace(next, `  ${outputs}\n${next}`));
		expect({ ...tool, outputs: undefined }).toEqual(clean);
	}
});

test('a value that starts with # is not a comment', () => {
	const text =
		'description: d\ninputs:\n  to:\n    type: string\n    default: #general\n    enum:\n      - #general\n    pattern: [#a-z]+ # a note';
	expect(parseDescription(text).inputSchema.properties.to).toEqual({
		type: 'string',
		default: '#general',
		enum: ['#general'],
		pattern: '[#a-z]+',
	});
});

test('inputs may be named outputs, description, name and type', () => {
	const text =
		'description: d\nhow_to_use:\n  inputs:\n    outputs:\n      type: int\n    description:\n      type: str\n    name: str\n    type: str\n';
	expect(parseDescription(text).inputSchema.required).toEqual([
		'outputs',
		'description',
		'name',
		'type',
	]);
});

test.each([
	['a key under prose', CLEAN.replace('number.\n', 'number.\n        maxLength: 5\n')],
	['an input under prose', CLEAN.replace('    - name: limit', '        - name: limit')],
	['an input without its dash', CLEAN.replace('- name: limit', '  name: limit')],
	['inputs under outputs', CLEAN.replace('  inputs:', '  outputs:\n    inputs:')],
	['rules after the closing fence', `---\n${CLEAN.replace('rules:', '---\nrules:')}`],
	['prose between inputs', CLEAN.replace('    - name: limit', 'And also\n    - name: limit')],
	[
		'a map of inputs deep under outputs',
		'description: d\nhow_to_use:\n  outputs:\n    a:\n      inputs: # here\n        x: int',
	],
	['rules under outputs', CLEAN.replace('rules:\n', '  outputs:\n    rules:\n    ')],
	['a misspelt key that looks like prose', `${CLEAN}Sensitve: [limit]`],
	['a misspelt key after the fence', `---\n${CLEAN}---\nsensitve: [limit]`],
	[
		'a property beside properties',
		'description: d\ninputSchema:\n  properties:\n    a: { type: string }\n  limit: { type: string }',
	],
	[
		'prose between mapped inputs',
		'description: d\nhow_to_use:\n  inputs:\n    a: int\nAnd also\n    b: int',
	],
	['two descriptions', `${CLEAN}---\n${CLEAN}`],
	['a key without its space', `${CLEAN}sensitive:[limit]`],
])('%s is an error, not a lost input', (_name, text) => {
	expect(errorOf(() => parseDescription(text))).toBeInstanceOf(DescriptionError);
});

/** The tool, or undefined for a proper error. Anything else fails the test. */
function read(text) {
	let tool;
	try {
		tool = parseDescription(text);
	} catch (error) {
		if (!(error instanceof DescriptionError)) throw error;
		expect(error.line).toBeGreaterThanOrEqual(1);
		expect(error.line).toBeLessThanOrEqual(text.split(/\r|\n/).length);
		expect(error.column).toBeGreaterThanOrEqual(1);
		return undefined;
	}
	expect(validateArguments(tool, { invoice_id: 1, limit: '2', tags: 'a' })).toHaveProperty('valid');
	return tool;
}

const NOISE = [
	...' \t\n:-#"\'[]{},&*!|>?%\\\0',
	'  ',
	'---\n',
	'```\n',
	': ',
	'- ',
	'null',
	'<<: ',
	'__proto__',
];

test('any text gives a tool or an error with a line', () => {
	const words = fc
		.array(fc.constantFrom(...NOISE, ...CLEAN.split(/(?<=[ \n])(?=\S)/)), { maxLength: 40 })
		.map((parts) => parts.join(''));
	fc.assert(
		fc.property(
			fc.oneof(fc.string({ unit: 'binary' }), fc.json(), words),
			(text) => void read(text),
		),
	);
});

test('noise in a description never loses an input in silence', () => {
	const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(2), fc.constantFrom('', ...NOISE));
	fc.assert(
		fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
			const text = edits.reduce(
				(rest, [at, cut, noise]) => rest.slice(0, at) + noise + rest.slice(at + cut),
				CLEAN,
			);
			const tool = read(text);
			const declared = text.match(/^ *- (\{ )?name: /gm) ?? [];
			if (tool)
				expect(Object.keys(tool.inputSchema.properties).length).toBeGreaterThanOrEqual(
					declared.length,
				);
		}),
		{ numRuns: 5 * fc.readConfigureGlobal().numRuns },
	);
});

test.each([
	'Gets a video.\n\nExample Output:\ntitle: Hello\ndescription: A video.',
	'Gets a user. Returns:\n```json\n{ "name": "Ann", "description": "An admin" }\n```',
	'Lists pets.\nInput:\n- name: the name\n- description: what it is',
	'Gets a video.\ninputs: the ID of the video',
	'description: Gets a video.',
])('%j is prose', (text) => {
	expect(errorOf(() => parseDescription(text))).toBeInstanceOf(NotAtdfError);
});

test.each([
	['description: d\nwhen_to_use: w', /no "how_to_use.inputs"/],
	['Here:\ndescription: d\nhow_to_us:\n  input: []', /Did you mean "how_to_use"/],
	['description: d\ninput:\n  - name: a', /Did you mean "inputs"/],
	['description: d\nparameters:\n  a: int', /Did you mean "how_to_use.inputs"/],
	['description: d\ninputs: none', /must be a list/],
	['tool_id: t\ndescription: d', /no "how_to_use.inputs"/],
])('%j is broken ATDF', (text, message) => {
	expect(() => parseDescription(text)).toThrow(message);
});

describe("text from n8n's output", () => {
	const text = `${CLEAN}outputSchema: { pattern: '^[^\\n]\\d\\\\$' }\n`;

	test.each([
		['the table', (lines) => lines.replaceAll('\n', '\\n')],
		['the table, in quotes', (lines) => `"${lines.replaceAll('\n', '\\n')}"`],
		['the table, with its line breaks too', (lines) => lines.replaceAll('\n', '\\n\n')],
		['the JSON view', (lines) => JSON.stringify(lines)],
		['the JSON view, without quotes', (lines) => JSON.stringify(lines).slice(1, -1)],
	])('%s reads, and a fault has its own line', (_name, paste) => {
		expect(parseDescription(paste(text))).toEqual(parseDescription(text));
		expect(
			errorOf(() => parseDescription(paste(text.replace('maximum', 'maximun')))),
		).toMatchObject({ line: 11, quote: 'maximun: 50' });
	});

	test('JSON reads from the table, and keeps its own escapes', () => {
		const source = { description: 'a\nb: c', inputs: { x: 'int' } };
		for (const json of [
			JSON.stringify(source),
			JSON.stringify(source, null, 2).replaceAll('\n', '\\n'),
		])
			expect(parseDescription(json).description).toBe('a\nb: c');
	});

	test('a backslash that could be one or two is an error', () => {
		expect(() => parseDescription("inputs:\\n  x: { type: str, pattern: '\\\\d' }")).toThrow(
			/one backslash or two/,
		);
	});
});

test('a catalog may have each tool on one line', () => {
	const text =
		'- { tool_id: a, description: One., inputs: { n: int } }\n- { tool_id: b, description: Two., inputs: [] }';
	expect(parseDescription(text, { toolName: 'b' }).description).toBe('Two.');
});
