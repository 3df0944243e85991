const { errorEnvelope, successEnvelope, writeEnvelope } = require('../../../core');
const { fc } = require('../../support/arbitraries');

const SHAPES = {
	list: [(rows) => successEnvelope(rows), ({ items }) => items],
	'list in an object': [(rows) => successEnvelope({ tags: [], rows }), ({ rows }) => rows],
	'partial failure': [
		(results) =>
			errorEnvelope({ code: 'PARTIAL_FAILURE', message: 'Some failed.', details: { results } }),
		({ details }) => details.results,
	],
};

test.each(Object.keys(SHAPES))('the pages of a %s fit, and hold every row once', (shape) => {
	const [make, rowsOf] = SHAPES[shape];
	const rows = fc.array(fc.record({ text: fc.string({ maxLength: 40 }) }), {
		minLength: 1,
		maxLength: 60,
		size: 'max',
	});
	fc.assert(
		fc.property(rows, fc.integer({ min: 600, max: 1500 }), (all, maxBytes) => {
			const read = [];
			for (let offset = 0; offset !== undefined;) {
				const page = writeEnvelope(make(all), { maxBytes, page: { job: 'j'.repeat(40), offset } });
				expect(Buffer.byteLength(JSON.stringify(page))).toBeLessThanOrEqual(maxBytes);
				read.push(...rowsOf(page.data));
				offset = page.meta.truncated?.next_offset;
			}
			expect(read).toEqual(all);
		}),
	);
});

test('the pages of two lists hold every row of both once', () => {
	const rows = fc.array(fc.string({ maxLength: 40 }), { maxLength: 60, size: 'max' });
	fc.assert(
		fc.property(rows, rows, fc.integer({ min: 400, max: 1500 }), (a, b, maxBytes) => {
			const read = { a: [], b: [] };
			for (let offset = 0; offset !== undefined;) {
				const page = writeEnvelope(successEnvelope({ a, b }), {
					maxBytes,
					page: { job: 'j', offset },
				});
				expect(Buffer.byteLength(JSON.stringify(page))).toBeLessThanOrEqual(maxBytes);
				read.a.push(...page.data.a);
				read.b.push(...page.data.b);
				offset = page.meta.truncated?.next_offset;
			}
			expect(read).toEqual({ a, b });
		}),
	);
});

test('a row that is too large is cut, and the next page starts after it', () => {
	const envelope = successEnvelope([{ text: 'x'.repeat(999) }, { text: 'y' }]);
	const { data, meta } = writeEnvelope(envelope, { maxBytes: 400, page: { job: 'j', offset: 0 } });
	expect([data.count, meta.truncated.next_offset]).toEqual([1, 1]);
});
