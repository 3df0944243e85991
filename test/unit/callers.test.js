const { readKeys } = require('../../core');
const { lacksEveryScope, userOf, whyRefused } = require('../../nodes/AtdfServer/access/claims');
const { issuerAt } = require('../../nodes/AtdfServer/access/issuer');
const { useIssuer } = require('../support/issuer');

describe('a row of keys', () => {
	const [KEY, OTHER] = ['0123456789abcdef', 'fedcba9876543210'];
	const good = { name: 'bot', key: OTHER };

	test('gives a user', () => {
		const row = { name: ' acme ', key: ` ${KEY}\n`, roles: 'a b, c,', claims: 'p = acme, q=x=1' };
		const user = { id: 'acme', scopes: [], roles: ['a b', 'c'], claims: { p: 'acme', q: 'x=1' } };
		expect(readKeys({ values: [row] })).toEqual({
			keys: [{ key: KEY, inUrl: false, user }],
			faults: [],
		});
	});

	test.each([
		[[{ key: KEY }], /Key 1 has no Name/],
		[[{ name: 'a' }], /"a" has fewer than 16/],
		[[{ name: 'a', key: KEY.slice(1) }], /"a" has fewer than 16/],
		[[{ name: 'a', key: `${KEY}é` }], /not ASCII/],
		[
			[
				{ name: 'a', key: KEY },
				{ name: 'b', key: `${KEY} ` },
			],
			/also in another row/,
		],
		...['p', 'p=', '=a', 'p=a, p=b', 'p=acme, inc'].map((claims) => [
			[{ name: 'a', key: KEY, claims }],
			/Claims of "a"/,
		]),
	])('%j is left out, and the others stay', (rows, reason) => {
		const { keys, faults } = readKeys({ values: [...rows, good] });
		expect(keys.map(({ user }) => user.id)).toEqual(['bot']);
		expect(faults).toEqual(rows.map(() => expect.stringMatching(reason)));
		expect(faults.join()).not.toContain(KEY.slice(1));
	});
});

describe('a signed token', () => {
	const check = (claims, type) =>
		whyRefused({ sub: 'ann', aud: 'api', exp: Date.now() / 1000 + 60, ...claims }, ['api'], type);

	test.each([
		[{}],
		[{ aud: ['other', 'api'] }],
		[{ nonce: 'n', typ: 'Bearer' }],
		[{ nonce: 'n', scp: 'read' }],
		[{ nonce: 'n' }, 'at+jwt'],
		[{ aud: undefined, token_use: 'access', client_id: 'api' }],
	])('with %j is accepted', (...given) => expect(check(...given)).toBeUndefined());

	test.each([
		[{ nonce: 'n' }, /ID token/],
		[{ at_hash: 'h', scp: 'read' }, /ID token/],
		[{ token_use: 'id' }, /ID token/],
		[{ typ: 'ID' }, /ID token/],
		[{ cnf: { jkt: 'k' } }, /cnf/],
		[{ exp: Date.now() / 1000 - 1 }, /expired/],
		[{ aud: undefined }, /aud/],
		[{ aud: undefined, client_id: 'api' }, /aud/],
		[{ aud: 'other', token_use: 'access', client_id: 'api' }, /aud/],
	])('with %j is refused', (claims, reason) => expect(check(claims)).toMatch(reason));

	test.each([
		['roles', { roles: ['a', 7, 'b'] }, ['a', 'b']],
		['roles', { roles: 'Support Team' }, ['Support Team']],
		['roles', { groups: ['a'] }, []],
		['realm_access.roles', { realm_access: { roles: ['a'] } }, ['a']],
		['https://example.com/roles', { 'https://example.com/roles': ['a'] }, ['a']],
		['access.shop.eu.roles', { access: { shop: {}, 'shop.eu': { roles: ['a'] } } }, ['a']],
	])('has its roles at %s in %j', (path, claims, roles) =>
		expect(userOf(claims, path).roles).toEqual(roles),
	);

	test.each([{ email_verified: false }, { xms_edov: false }, { xms_edov: '0' }])(
		'with %j has no email, and no token has an empty claim',
		(flag) =>
			expect(
				userOf({ sub: 'ann', email: 'a@example.com', a: null, b: ' ', ...flag }, 'roles'),
			).toEqual({ id: 'ann', scopes: [], roles: [], claims: { sub: 'ann', ...flag } }),
	);

	test.each([
		['read write', 'write', false],
		['read write', 'other', true],
		['openid read', 'openid', true],
		['openid offline_access', 'other', false],
		['api://shop/read', 'read', false],
		['api://shop/.default', 'read', false],
		['shop/read', 'read', true],
	])('on a server that names "%s", with "%s", lacks every scope: %s', (named, scope, lacks) =>
		expect(lacksEveryScope(userOf({ scope }, 'roles'), named.split(' '))).toBe(lacks),
	);
});

describe('a provider that goes down', () => {
	const issuer = useIssuer();
	afterEach(() => jest.restoreAllMocks());

	test('is asked once in five seconds, and its keys serve for an hour', async () => {
		const start = Date.now();
		const at = async (seconds, keyId) => {
			jest.spyOn(Date, 'now').mockReturnValue(start + seconds * 1000);
			issuer.api.requests.length = 0;
			const ask = () =>
				issuerAt(issuer.url(), keyId).then(
					() => 'keys',
					() => 'none',
				);
			const given = new Set(await Promise.all([ask(), ask(), ask()]));
			return [...given, issuer.api.requests.filter(({ url }) => url.endsWith('/keys')).length];
		};
		expect(await at(0)).toEqual(['keys', 1]);
		expect(await at(1, 'new')).toEqual(['keys', 0]);
		expect(await at(10, 'new')).toEqual(['keys', 1]);
		issuer.down.add('/staff/keys');
		expect(await at(609)).toEqual(['keys', 0]);
		expect(await at(611)).toEqual(['keys', 1]);
		expect(await at(612)).toEqual(['keys', 0]);
		expect(await at(613, 'new')).toEqual(['none', 0]);
		expect(await at(3611)).toEqual(['none', 1]);
		issuer.down.clear();
		expect(await at(3615)).toEqual(['none', 0]);
		expect(await at(3616)).toEqual(['keys', 1]);
	});
});
