const {
	parseDescription,
	successEnvelope,
	validateArguments,
	validationError,
} = require('../../../core');
const { BOOK_ROOM, argumentsOf, call, cases, expectOutcome } = require('../../support/cases');

const tool = parseDescription(BOOK_ROOM);

describe.each(['drop', 'keep'])('with unknown fields on %s', (unknownFields) => {
	test.each(cases)('$name', (each) => {
		const result = validateArguments(tool, argumentsOf(each), { unknownFields });
		expectOutcome(result.valid ? successEnvelope(result.value) : validationError(result), each);
	});
});

test('an error has the documented shape, word for word', () => {
	const result = validateArguments(tool, { ...call, guests: 9, room_type: 'dobule' });
	expect(validationError(result).data).toEqual({
		code: 'VALIDATION_ERROR',
		message: '2 parameters are invalid: room_type, guests.',
		details: {
			field: 'room_type',
			expected: 'one of: single, double, suite',
			solution: 'Send "double".',
			errors: [
				{
					field: 'room_type',
					expected: 'one of: single, double, suite',
					received: 'dobule',
					solution: 'Send "double".',
					suggested_value: 'double',
				},
				{
					field: 'guests',
					expected: 'integer from 1 to 4',
					received: 9,
					solution: 'Send at most 4.',
					suggested_value: 4,
				},
			],
		},
	});
});

test.each(cases.filter(({ faults }) => faults))(
	'"$name" says expected, received and solution',
	(each) => {
		for (const error of validateArguments(tool, argumentsOf(each)).errors) {
			expect(error).toMatchObject({
				expected: expect.any(String),
				solution: expect.stringMatching(/\.$/),
			});
			expect(error).toHaveProperty('received');
			expect(error.solution).not.toMatch(/must (be|have|match)|undefined/);
		}
	},
);
