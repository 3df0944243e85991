const {
	annotationsOf,
	effectOf,
	isIdempotent,
	parseDescription,
	renderCompact,
	renderXml,
	toAtdf,
	toMcp,
} = require('../../../core');

const read = (lines) => parseDescription(`tool_id: t\ndescription: Does it.\ninputs: []\n${lines}`);
const messages = ({ warnings }) => warnings.map(({ message }) => message);

describe.each([
	['reads', { readOnlyHint: true }, 'Read-only.'],
	['adds', { readOnlyHint: false, destructiveHint: false }, 'Creates or sends something.'],
	[
		'changes',
		{ readOnlyHint: false, destructiveHint: true },
		'Destructive: it may change or delete data.',
	],
])('effect: %s', (effect, annotations, text) => {
	const declared = read(`effect: ${effect}`);
	const annotated = read(`annotations: ${JSON.stringify(annotations)}`);
	const both = read(`effect: ${effect}\nannotations: ${JSON.stringify(annotations)}`);

	test('the key and the annotations say the same, to us and to the model', () => {
		expect(annotationsOf(effect)).toEqual(annotations);
		for (const tool of [declared, annotated, both]) {
			expect([effectOf(tool), tool.warnings]).toEqual([effect, []]);
			expect(renderCompact(tool)).toBe(`Does it.\n${text}`);
			expect(renderXml(tool)).toContain(`<instructions>${text}</instructions>`);
		}
	});

	test('it is converted to annotations and back', () => {
		expect(toMcp(declared)).toMatchObject({ description: 'Does it.', annotations });
		expect(toAtdf(parseDescription(toMcp(declared))).effect).toBe(effect);
	});
});

test.each([
	['', undefined],
	['annotations: { openWorldHint: true, idempotentHint: true }', undefined],
	['annotations: { destructiveHint: true }', 'changes'],
	['annotations: { destructiveHint: false }', 'adds'],
	['annotations: { readOnlyHint: true, destructiveHint: true }', 'reads'],
	['effect: adds\nannotations: { readOnlyHint: false }', 'adds'],
	['effect: reads\nannotations: { destructiveHint: false }', 'reads'],
])('%j means %s', (lines, effect) => {
	expect([effectOf(read(lines)), read(lines).warnings]).toEqual([effect, []]);
});

test('a tool that only says that it writes counts as changing, but is not called destructive', () => {
	const tool = read('annotations: { readOnlyHint: false }');
	expect([effectOf(tool), renderCompact(tool)]).toEqual(['changes', 'Does it.']);
	expect(toAtdf(tool)).not.toHaveProperty('effect');
});

test.each([
	['reads', '{ readOnlyHint: false }', 'changes'],
	['reads', '{ destructiveHint: true }', 'changes'],
	['reads', '{ readOnlyHint: false, destructiveHint: false }', 'adds'],
	['adds', '{ readOnlyHint: true }', 'adds'],
	['adds', '{ destructiveHint: true }', 'changes'],
	['changes', '{ readOnlyHint: true }', 'changes'],
	['changes', '{ destructiveHint: false }', 'changes'],
])('%s against %s counts as %s, with a warning', (written, annotations, effect) => {
	const tool = read(`effect: ${written}\nannotations: ${annotations}`);
	expect(effectOf(tool)).toBe(effect);
	expect(messages(tool)).toEqual([expect.stringContaining(`counts as "${effect}"`)]);
	expect(tool.forClients.annotations).toEqual(annotationsOf(effect));
	expect(toMcp(tool).annotations).toEqual(annotationsOf(effect));
});

test.each(['read', 'Sends a mail', 'true', '[reads]', '{ kind: reads }'])(
	'effect: %s is a warning and declares nothing',
	(value) => {
		const tool = read(`effect: ${value}`);
		expect(effectOf(tool)).toBeUndefined();
		expect(messages(tool)).toEqual([expect.stringContaining('must be reads, adds or changes')]);
	},
);

test('an effect is read in any case', () => {
	expect(effectOf(read('effect: Adds'))).toBe('adds');
});

test.each(['add', 'adds.'])('the warning for effect: %s names the likely value', (value) => {
	expect(messages(read(`effect: ${value}`))[0]).toContain('Did you mean "adds"?');
});

test('other annotations are kept beside an effect', () => {
	const tool = read('effect: changes\nannotations: { idempotentHint: true }');
	expect([isIdempotent(tool), isIdempotent(read('effect: changes'))]).toEqual([true, false]);
	expect(toMcp(tool).annotations).toEqual({ ...annotationsOf('changes'), idempotentHint: true });
});
