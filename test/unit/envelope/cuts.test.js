const { fieldOf, successEnvelope, truncateEnvelope, writeEnvelope } = require('../../../core');
const { fc } = require('../../support/arbitraries');

const rows = (length) => Array.from({ length }, (_, id) => ({ id, text: 'x'.repeat(40) }));
const cut = (data, maxBytes = 1000) => truncateEnvelope(successEnvelope(data), maxBytes);
const SKIPS = expect.stringMatching(/cursor.*skips/);

test.each([
	['data.records', { next: 'c9', records: rows(100) }],
	['data.page.records', { after: 'c9', page: { records: rows(100) } }],
	['data.items[0].records', [{ weiter: 'c9', records: rows(100) }]],
	['data.items', { items: rows(100), count: 100, next: 'c9' }],
])('a cut %s is named with both counts, and its cursor with a warning', (path, data) => {
	const envelope = cut(data);
	const kept = fieldOf(envelope, path).length;
	expect(kept).toBeGreaterThan(5);
	expect(envelope.meta.truncated).toMatchObject({
		lists: [{ path, kept, total: 100 }],
		note: SKIPS,
	});
});

test('a list or a text on its own has no cursor to warn of', () => {
	const original_bytes = expect.any(Number);
	const kept = expect.any(Number);
	expect(cut(rows(100)).meta.truncated).toEqual({
		original_bytes,
		total_items: 100,
		lists: [{ path: 'data.items', kept, total: 100 }],
	});
	expect(cut('x'.repeat(5000)).meta.truncated).toEqual({
		original_bytes,
		texts: [{ path: 'data.value', kept, total: 5000 }],
	});
});

test('a second cut keeps the first totals', () => {
	const { data, meta } = truncateEnvelope(cut({ next: 'c9', records: rows(100) }, 3000), 900);
	expect(meta.truncated.lists).toEqual([
		{ path: 'data.records', kept: data.records.length, total: 100 },
	]);
});

describe("a job's page", () => {
	const pageOf = (data, offset = 0) =>
		writeEnvelope(successEnvelope(data), { maxBytes: 1000, page: { job: 'j', offset } });

	test("warns of the result's own cursor until the last page", () => {
		const result = { next: 'c9', records: rows(100) };
		const { data, meta } = pageOf(result);
		const kept = data.records.length;
		expect(meta.truncated).toMatchObject({
			next_offset: kept,
			lists: [{ path: 'data.records', kept, total: 100 }],
			note: SKIPS,
		});
		expect(pageOf(result, 99).meta.truncated).toBeUndefined();
	});

	test('says what was cut inside its row', () => {
		const { meta } = pageOf([{ next: 'c9', records: rows(100) }, {}]);
		expect(meta.truncated).toMatchObject({
			next_offset: 1,
			lists: [{ path: 'data.items[0].records', total: 100 }],
			note: SKIPS,
		});
	});

	test('warns when it is cut again, since next_offset then skips rows', () => {
		expect(truncateEnvelope(pageOf(rows(100)), 600).meta.truncated.note).toEqual(SKIPS);
	});
});

test('whatever is missing is named or counted, with true numbers', () => {
	const { object } = fc.letrec((tie) => ({
		value: fc.oneof(
			{ maxDepth: 3 },
			fc.nat(),
			fc.nat(900).map((length) => 'é'.repeat(length)),
			fc.nat(60).map(rows),
			fc.array(tie('value'), { maxLength: 3 }),
			tie('object'),
		),
		object: fc.dictionary(fc.constantFrom(...'abcdefgh'), tie('value'), { minKeys: 1 }),
	}));
	const sizeOf = (value) =>
		(typeof value === 'string' ? value.replace('…', '') : Object.keys(value)).length;
	const shortened = (whole, left, path) => {
		if (typeof whole === 'number') return [];
		const [kept, total] = [left, whole].map(sizeOf);
		const step = (key) => (Array.isArray(left) ? `[${key}]` : `.${key}`);
		const inner = typeof left === 'string' ? [] : Object.keys(left);
		return [
			...(kept < total ? [{ path, kept, total }] : []),
			...inner.flatMap((key) => shortened(whole[key], left[key], path + step(key))),
		];
	};
	fc.assert(
		fc.property(object, fc.integer({ min: 700, max: 4000 }), (result, maxBytes) => {
			const whole = { cursor: 9, ...result };
			const envelope = cut(whole, maxBytes);
			const {
				lists = [],
				texts = [],
				objects = [],
				other_cuts = 0,
				note,
			} = envelope.meta.truncated ?? {};
			const named = [...lists, ...texts, ...objects];
			const missing = shortened(whole, envelope.data, 'data');
			expect(Buffer.byteLength(JSON.stringify(envelope))).toBeLessThanOrEqual(maxBytes);
			expect(missing).toEqual(expect.arrayContaining(named));
			expect(named.length + other_cuts).toBe(missing.length);
			expect(note).toEqual(missing.length > 0 ? SKIPS : undefined);
		}),
		{ numRuns: 200 },
	);
});
