const Ajv = require('ajv/dist/2020');
const addFormats = require('ajv-formats');
const core = require('../../../core');
const { fc, schemaAndCall } = require('../../support/arbitraries');

const {
	checkResponse,
	formatEnvelope,
	parseDescription,
	successEnvelope,
	validateArguments,
	validationError,
} = core;
const ajv = addFormats(new Ajv({ strict: false }));
const toolOf = (inputSchema) => parseDescription({ name: 't', description: 'd', inputSchema });
const unknownFields = fc.constantFrom('drop', 'keep', 'reject');

/** `check` returns false where the property has nothing to say. That must not be nearly always. */
function property(check, times = 1) {
	let applied = 0;
	fc.assert(
		fc.property(schemaAndCall, unknownFields, ([schema, args], mode) => {
			if (check({ schema, args, tool: toolOf(schema), options: { unknownFields: mode } }) !== false)
				applied++;
		}),
		{ numRuns: times * fc.readConfigureGlobal().numRuns },
	);
	expect(applied).toBeGreaterThan(10);
}

test('repair leaves its input untouched, gives a valid call, and has nothing to do a second time', () => {
	property(({ schema, args, tool, options }) => {
		const before = JSON.stringify(args);
		const result = validateArguments(tool, args, options);
		expect(JSON.stringify(args)).toBe(before);
		if (!result.valid) return false;
		expect(ajv.validate(schema, result.value)).toBe(true);
		expect(validateArguments(tool, result.value, options)).toEqual({
			valid: true,
			value: result.value,
			repairs: [],
		});
	});
});

test('a valid call comes out equal but for defaults and dropped keys', () => {
	const expectKept = (sent, value) => {
		if (typeof sent !== 'object' || sent === null) return expect(value).toBe(sent);
		for (const key of Object.keys(value)) {
			if (key in sent) expectKept(sent[key], value[key]);
			else expect(value[key]).toBe(false);
		}
		if (Array.isArray(sent)) expect(value).toHaveLength(sent.length);
	};
	property(({ schema, args, tool }) => {
		if (!ajv.validate(schema, args) || /dryRun|limt/.test(JSON.stringify(args))) return false;
		const result = validateArguments(tool, args);
		expect(result.valid).toBe(true);
		expectKept(args, result.value);
		for (const name of Object.keys(schema.properties))
			if (name in args) expect(result.value).toHaveProperty(name);
	});
});

test('a suggested value passes its schema', () => {
	property(({ schema, args, tool }) => {
		const errors = validateArguments(tool, args).errors ?? [];
		const suggestions = errors.filter(
			(error) => 'suggested_value' in error && error.field in schema.properties,
		);
		for (const { field, suggested_value } of suggestions) {
			expect(
				ajv.validate({ ...schema.properties[field], $defs: schema.$defs }, suggested_value),
			).toBe(true);
		}
		return suggestions.length > 0;
	}, 2);
});

test('every answer passes the response check in every format, and reads back the same', () => {
	property(({ args, tool, options }) => {
		const result = validateArguments(tool, args, options);
		const envelope = result.valid ? successEnvelope(result.value) : validationError(result);
		for (const format of ['standard', 'enriched', 'problem']) {
			const checked = checkResponse(JSON.stringify(formatEnvelope(envelope, format)));
			expect(checked.read.envelope).toEqual(envelope);
		}
	});
});

test("with repair off the verdict is ajv's", () => {
	property(({ schema, args, tool }) => {
		expect(validateArguments(tool, args, { repair: false, unknownFields: 'keep' }).valid).toBe(
			ajv.validate(schema, args),
		);
		expect(validateArguments(tool, args, { repair: false }).valid).toBe(ajv.validate(schema, args));
	});
});
