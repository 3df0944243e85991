const { successEnvelope, writeEnvelope } = require('../../../core');

const written = (data) => writeEnvelope(successEnvelope(data), {}).data;

test.each([
	['the first half of an emoji', 'Great 😀'.slice(0, -1), 'Great \ufffd'],
	['the second half', '😀!'.slice(1), '\ufffd!'],
	['half an emoji after a backslash', '\\\ud83d', '\\\ufffd'],
	['a whole emoji', '😀', '😀'],
	['an escape that is only text', 'C:\\ud83d', 'C:\\ud83d'],
])('%s, in a value and in a key', (_title, text, expected) => {
	expect(written({ [text]: [text] })).toEqual({ [expected]: [expected] });
});
