const { advertise, parseDescription, toYaml, validateArguments } = require('../../../core');
const { toAtdf, toMcp } = require('../../../core/description/write/convert');

const tool = parseDescription(`description: d
how_to_use:
  inputs:
    - name: user
      type: string
      pattern: ^U-[0-9]+$
      solution: Not a name: get it from find_users
      examples: [wrong, U-17]
    - { name: pin, type: string, required: false, minLength: 4, example: "4711", solution: Ask the user. }
    - { name: login, type: object, required: false, example: { token: abcd } }
    - name: lines
      type: array
      required: false
      solution: Read the cart.
      items:
        properties:
          sku: { $ref: '#/$defs/sku' }
          qty: { type: integer, maximum: 9, example: 2 }
          solution: { type: [string, null] }
$defs:
  sku: { type: string, minLength: 3, example: TEA, solution: Search, then copy it. }
sensitive: [pin]
`);
const solutionOf = (args, from = tool) =>
	validateArguments(from, { user: 'U-1', ...args }).errors[0].solution;

const CASES = [
	[
		{ user: 'Ann' },
		'Send text that matches ^U-[0-9]+$. Not a name: get it from find_users. Example: "U-17".',
	],
	[
		{ user: undefined },
		'user is required. Send a string matching ^U-[0-9]+$. Not a name: get it from find_users. Example: "U-17".',
	],
	[{ pin: '12' }, 'Send at least 4 characters. Ask the user.'],
	[{ login: 5 }, 'Send an object.'],
	[{ lines: [{ sku: 'a' }] }, 'Send at least 3 characters. Search, then copy it. Example: "TEA".'],
	[{ lines: [{ qty: 10 }] }, 'Send at most 9. Read the cart.'],
];

test.each(CASES)('%j', (args, solution) => {
	expect(solutionOf(args)).toBe(solution);
	expect(solutionOf(args, parseDescription(toYaml(toAtdf(tool))))).toBe(solution);
});

test('a solution is in no schema that clients get', () => {
	const listed = JSON.stringify([tool.inputSchema, toMcp(tool), advertise(tool)]);
	expect(listed).not.toMatch(/find_users|Ask the user|cart|copy it/);
	expect(tool.warnings).toEqual([]);
});

test('an input may be named solution', () => {
	const { inputSchema } = parseDescription('description: d\ninputs:\n  solution: [string, null]');
	expect(inputSchema.properties).toEqual({ solution: { type: ['string', 'null'] } });
});
