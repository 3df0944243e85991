// The calls in fixtures/arguments.json, and the checks that its `how_to_read` describes.
const { description, call, clean, cases } = require('../fixtures/arguments.json');

function argumentsOf({ send, omit = [], wrap }) {
	const args = Object.fromEntries(
		Object.entries({ ...call, ...send }).filter(([key]) => !omit.includes(key)),
	);
	return wrap ? { [wrap]: args } : args;
}

/** `answer` is an envelope whose data, on success, is what the tool was given. */
function expectOutcome(answer, { becomes, faults, suggest = {}, code = 'VALIDATION_ERROR', hide }) {
	if (becomes)
		return expect([answer.status, answer.data]).toEqual(['success', { ...clean, ...becomes }]);
	expect([answer.status, answer.data.code]).toEqual(['error', code]);
	const { errors } = answer.data.details;
	expect(errors.map(({ field }) => field)).toEqual(faults);
	for (const [field, value] of Object.entries(suggest)) {
		expect(errors.find((error) => error.field === field).suggested_value).toEqual(value);
	}
	if (hide) expect(JSON.stringify(answer)).not.toContain(hide);
}

module.exports = { BOOK_ROOM: description, call, clean, cases, argumentsOf, expectOutcome };
