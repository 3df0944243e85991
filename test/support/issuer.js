// An identity provider on loopback, as far as a resource server sees one: discovery, keys and signed tokens.
const { generateKeyPairSync, randomUUID, sign } = require('node:crypto');
const { useApi } = require('./api');

const AUDIENCE = 'urn:test:tools';
const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
const newKey = () => ({
	kid: randomUUID(),
	...generateKeyPairSync('rsa', { modulusLength: 2048 }),
});

/** Each path is an issuer of its own. `down` holds the paths that answer with 503. */
function useIssuer() {
	let key;
	beforeAll(() => {
		key = newKey();
	});
	const down = new Set();
	const api = useApi(({ url }) => {
		const [, realm, document] = /^(\/\w+)\/(.*)/.exec(url) ?? [];
		if (down.has(realm) || down.has(url)) return [503, {}];
		if (document === 'keys')
			return [200, { keys: [{ ...key.publicKey.export({ format: 'jwk' }), kid: key.kid }] }];
		if (document !== '.well-known/openid-configuration') return [404, {}];
		return [200, { issuer: api.url + realm, jwks_uri: `${api.url}${realm}/keys` }];
	});
	const url = (realm = '/staff') => api.url + realm;

	function tokenFor(sub, claims, { header, privateKey = key.privateKey } = {}) {
		const exp = Math.floor(Date.now() / 1000) + 3600;
		const signed = [
			{ alg: 'RS256', kid: key.kid, ...header },
			{ iss: url(), aud: AUDIENCE, sub, exp, ...claims },
		]
			.map(encode)
			.join('.');
		return `${signed}.${sign('sha256', Buffer.from(signed), privateKey).toString('base64url')}`;
	}
	const parameters = (realm) => ({
		authentication: 'oauth',
		issuer: url(realm),
		audience: AUDIENCE,
	});
	return { api, down, newKey, parameters, tokenFor, url };
}

module.exports = { useIssuer };
