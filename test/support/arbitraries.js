const fc = require('fast-check');

fc.configureGlobal({
	seed: Number(process.env.ATDF_SEED ?? 20310115),
	numRuns: Number(process.env.ATDF_RUNS ?? 300),
});

const NAMES = ['city', 'dry_run', 'limit', 'description', 'required'];

const leaf = fc.constantFrom(
	{ type: 'string' },
	{ type: 'string', minLength: 2, description: 'Note: a "text", #1 [of] *many*' },
	{ type: 'string', format: 'date' },
	{ type: 'string', pattern: '^[0-9]+$' },
	{ type: 'string', enum: ['single', 'double'] },
	{ type: 'integer', minimum: 1, maximum: 4 },
	{ type: 'integer', exclusiveMaximum: 3, multipleOf: 2 },
	{ type: 'number' },
	{ type: 'boolean' },
	{ type: 'boolean', default: false },
	{ type: ['integer', 'null'] },
	{ const: 2 },
	{ type: 'object' },
	{ $ref: '#/$defs/count' },
);

const { object } = fc.letrec((tie) => ({
	any: fc.oneof(
		{ maxDepth: 3 },
		{ weight: 5, arbitrary: leaf },
		tie('object'),
		tie('list'),
		tie('union'),
	),
	list: fc.record({ type: fc.constant('array'), items: tie('any'), uniqueItems: fc.boolean() }),
	union: fc
		.tuple(fc.constantFrom('anyOf', 'oneOf'), tie('any'), tie('any'))
		.map(([keyword, ...options]) => ({ [keyword]: options })),
	object: fc
		.tuple(
			fc.dictionary(fc.constantFrom(...NAMES), tie('any'), { minKeys: 1, maxKeys: 3 }),
			fc.nat(2),
			fc.nat(3),
		)
		.map(([properties, required, closed]) => ({
			type: 'object',
			properties: { ...properties },
			required: Object.keys(properties)
				.filter((name) => !('default' in properties[name]))
				.slice(0, required),
			...(closed === 0 && { additionalProperties: false }),
		})),
}));

const schema = object.map((root) => ({
	...root,
	$defs: { count: { type: 'integer', minimum: 0 } },
}));

const scalar = fc.constantFrom(
	null,
	'',
	'null',
	0,
	2,
	9,
	2.5,
	'2',
	' 3 ',
	'true',
	true,
	'DOUBLE',
	'dobule',
	'single',
	'1990/03/04',
	'1990-03-04',
	'[2]',
	'{"limit":"2"}',
);

/** Values that often fit the schema, and otherwise miss it as agents do. */
function near(shape) {
	const options = shape.anyOf ?? shape.oneOf;
	if (options) return fc.oneof(...options.map(near));
	if (shape.items)
		return fc.oneof(
			{ weight: 3, arbitrary: fc.array(near(shape.items), { maxLength: 3 }) },
			near(shape.items),
		);
	if (!shape.properties) {
		const fitting =
			shape.enum?.[0] ??
			{ string: shape.format ? '1990-03-04' : '12', boolean: true, object: { a: '1' } }[
				shape.type
			] ??
			2;
		return fc.oneof(fc.constant(fitting), scalar);
	}
	const declared = Object.fromEntries(
		Object.entries(shape.properties).map(([name, child]) => [name, near(child)]),
	);
	const stray = fc.dictionary(fc.constantFrom('dryRun', 'limt', 'colour', 'sessionId'), scalar, {
		maxKeys: 1,
	});
	return fc
		.tuple(
			fc.record(declared, { requiredKeys: shape.required }),
			fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, stray),
		)
		.map(([values, extra]) => ({ ...values, ...extra }));
}

const schemaAndCall = schema.chain((root) => fc.tuple(fc.constant(root), near(root)));

module.exports = { fc, schema, schemaAndCall };
