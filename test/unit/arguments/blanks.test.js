const { openToBlanks, validateArguments } = require('../../../core');
const { toolWith } = require('../../support/tools');

const text = { type: 'string' };
const tool = toolWith(
	{
		id: text,
		street: text,
		area: { ...text, default: 'inside' },
		note: { ...text, minLength: 0 },
		phone: { type: ['string', 'null'] },
		address: { type: 'object', properties: { city: text } },
	},
	{ required: ['id'] },
);
const check = (args, options) => validateArguments(tool, args, { blankIsUnset: true, ...options });

describe.each([true, false])('with repair %s', (repair) => {
	test.each(['', ' ', '\t\n'])('a required %j is refused', (id) => {
		expect(check({ id }, { repair }).errors).toMatchObject([{ field: 'id' }]);
	});

	test('an optional blank is left out or gets its default, unless the author allows it', () => {
		const sent = { id: '7', street: '', area: ' ', note: '', phone: '', address: { city: '' } };
		expect(check(sent, { repair }).value).toEqual({
			id: '7',
			area: 'inside',
			note: '',
			phone: '',
			address: {},
		});
	});
});

test('a fixed input stays as its owner set it', () => {
	expect(check({ id: '7' }, { fixedInputs: { street: '' } }).value.street).toBe('');
});

test('a released version passes a blank on, and Execute step knows for which inputs', () => {
	expect(check({ id: '' }, { blankIsUnset: false }).value.id).toBe('');
	expect(openToBlanks(tool)).toEqual(['id', 'street', 'area']);
});
