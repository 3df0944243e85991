// The tables of the differential test have to be complete.
const { KINDS } = require('../../core/workflow/kinds/table');
const { compare } = require('../support/differential/compare');
const { DIFFERENCES, explanationOf } = require('../support/differential/differences');
const { ACTS } = require('../support/differential/scenes');

const scenes = ACTS.flatMap((act) => act.scenes);

test('each kind of tool has a scene', () => {
	const played = ACTS.filter((act) => act.scenes.length > 0).map(({ kind }) => kind);
	expect(new Set(played)).toEqual(new Set(Object.keys(KINDS)));
});

test('scenes name the allowed differences, and no others', () => {
	const general = Object.keys(DIFFERENCES).filter((name) => DIFFERENCES[name].inAnyScene);
	const named = scenes.flatMap(({ may = [] }) => may);
	expect(new Set([...general, ...named])).toEqual(new Set(Object.keys(DIFFERENCES)));
});

describe('the comparison', () => {
	const [success] = scenes;
	const listed = [{ description: 'Finds.', inputSchema: { type: 'object' } }];
	const reading = (status, data) => [JSON.stringify({ status, data, meta: { tool: 'http' } })];
	const bare = {
		received: ['GET /tea'],
		read: ['[{"word":"tea","price":2}]'],
		paused: false,
		listed,
	};
	const boxed = { ...bare, read: reading('success', { word: 'tea', price: 2 }) };

	test('looks inside the envelope', () => {
		expect(compare('Agent 3', success, bare, boxed)).toMatchObject({
			differsIn: [],
			goesAsWritten: true,
		});
	});

	test.each([
		['received', { received: ['GET /tea', 'GET /tea'] }],
		['read', { read: reading('success', { word: 'tea' }) }],
		['read', { read: reading('error', { message: 'No coffee' }) }],
		['read', { read: [null] }],
		['paused', { paused: true }],
		['listed', { listed: [{ ...listed[0], description: '' }] }],
	])('does not excuse a change in what was %s: %j', (aspect, change) => {
		const seen = compare('Agent 3', success, bare, { ...boxed, ...change });
		expect([seen.differsIn, explanationOf(success, seen)]).toEqual([[aspect], undefined]);
	});
});
