const { Ajv2020 } = require('ajv/dist/2020');
const {
	advertise,
	envelopeSchema,
	listedSchema,
	successEnvelope,
	truncateEnvelope,
} = require('../../core');
const { discover } = require('../../nodes/AtdfServer/access/issuer');
const { useApi } = require('../support/api');
const { toolWith } = require('../support/tools');

describe('a listed input schema', () => {
	const listed = (properties, root) => listedSchema(advertise(toolWith(properties, root)).schema);

	test.each([
		[
			{ type: ['string', 'null'], minLength: 1 },
			{ anyOf: [{ type: 'string', minLength: 1 }, { type: 'null' }] },
		],
		[{ const: 'a' }, { type: 'string', enum: ['a'] }],
		[
			{ enum: ['a', 1] },
			{
				anyOf: [
					{ type: 'string', enum: ['a'] },
					{ type: 'integer', enum: [1] },
				],
			},
		],
		[
			{ type: 'integer', exclusiveMinimum: 0, exclusiveMaximum: 9.5 },
			{ type: 'integer', minimum: 1, maximum: 9 },
		],
		[
			{ type: 'number', exclusiveMinimum: 0 },
			{ type: 'number', minimum: 0, description: 'More than 0.' },
		],
		[
			{ type: 'array', uniqueItems: true },
			{ type: 'array', items: {}, uniqueItems: true },
		],
		[
			{ type: 'string', title: 'T', examples: ['a'] },
			{ type: 'string', title: 'T', examples: ['a'] },
		],
		[
			{ description: 'D', oneOf: [{ type: 'string' }, { type: 'boolean' }] },
			{ description: 'D', anyOf: [{ type: 'string' }, { type: 'boolean' }] },
		],
	])('has %j in a form that clients take', (schema, expected) => {
		expect(listed({ a: schema }).properties.a).toEqual(expected);
	});

	test('has no reference, also in the definitions that it passes on', () => {
		const $schema = 'https://json-schema.org/draft/2020-12/schema';
		const $defs = { node: { type: 'object', properties: { next: { $ref: '#/$defs/node' } } } };
		const schema = listed({ a: { $ref: '#/$defs/node' } }, { $schema, $defs });
		expect(schema).toMatchObject({ $schema, $defs: { node: schema.properties.a } });
		expect(JSON.stringify(schema)).not.toContain('$ref');
	});
});

describe('a listed output schema', () => {
	const row = {
		type: 'object',
		required: ['text'],
		properties: { text: { type: 'string', pattern: '^a+$' }, child: { $ref: '#/$defs/row' } },
	};
	const fits = (schema, envelope) =>
		new Ajv2020({ strict: false }).validate(
			envelopeSchema({ ...schema, $defs: { row } }),
			envelope,
		);
	const long = { text: 'a'.repeat(5000), child: { text: 'a'.repeat(5000) } };

	test.each([
		['an object', row, long, {}],
		['a list', { type: 'array', minItems: 2, items: row }, [long, long], [{ text: 1 }]],
	])('takes %s whole or cut to any size, and refuses other data', (_, schema, data, wrong) => {
		for (const size of [100, 200, 250, 1000, Infinity])
			expect(fits(schema, truncateEnvelope(successEnvelope(data), size))).toBe(true);
		expect(fits(schema, successEnvelope(wrong))).toBe(false);
	});
});

describe('an issuer', () => {
	const api = useApi(({ url }) => {
		const documents = {
			'/.well-known/oauth-authorization-server/oauth': {
				issuer: `${api.url}/oauth/`,
				jwks_uri: api.url,
			},
			'/other/.well-known/openid-configuration': { issuer: api.url, jwks_uri: api.url },
			'/plain/.well-known/openid-configuration': {
				issuer: `${api.url}/plain`,
				jwks_uri: 'http://keys.invalid',
			},
		};
		return documents[url] ? [200, documents[url]] : [404, 'Not found'];
	});

	test("is found by OAuth's own document too, and keeps its spelling", async () => {
		expect((await discover(`${api.url}/oauth`)).name).toBe(`${api.url}/oauth/`);
	});

	test('is refused without TLS, or if its document names another', async () => {
		const fetched = jest.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('Fetched'));
		for (const address of ['', 'http://login.invalid', 'http://127.0.0.1.invalid'])
			await expect(discover(address)).rejects.toThrow('The Issuer must be an https address');
		fetched.mockRestore();
		await expect(discover(`${api.url}/plain`)).rejects.toThrow('jwks_uri must be an https address');
		await expect(discover(`${api.url}/other`)).rejects.toThrow('no discovery document');
	});
});
