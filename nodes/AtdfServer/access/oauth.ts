// The server as an OAuth resource server: the owner's identity provider signs users in, and this checks its tokens.
import type { IWebhookFunctions } from 'n8n-workflow';

import { remember } from '../../../core';
import { loadLibraries, type JWTVerifyGetKey } from '../libraries';
import { jsonResponse, rejection, type McpResponse } from '../protocol/http';
import { lacksEveryScope, userOf, whyRefused } from './claims';
import { bearerToken, challenge, type Gate } from './gate';
import { issuerAt, SECONDS_BETWEEN_TRIES, type Issuer } from './issuer';

/** Only signatures with a private key. With a shared secret, a public key could be passed off as that secret. */
const ALGORITHMS = 'RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519'.split(' ');

/** The provider's clock may be ahead of ours, so a token may arrive before it is valid. */
const SECONDS_AHEAD = 30;

/** What a client is told, by jose's code. Any other error is a fault of the server or of its provider. */
const REFUSALS = new Map<unknown, string>([
	['ERR_JWT_EXPIRED', 'The token has expired.'],
	['ERR_JWT_INVALID', 'The token is not a signed JWT.'],
	['ERR_JWS_INVALID', 'The token is not a signed JWT.'],
	['ERR_JOSE_ALG_NOT_ALLOWED', "The token's algorithm is not allowed."],
	['ERR_JOSE_NOT_SUPPORTED', 'The token uses a feature that this server does not know.'],
	['ERR_JWKS_MULTIPLE_MATCHING_KEYS', 'The token does not name the key that signed it.'],
	['ERR_JWKS_NO_MATCHING_KEY', "The token is not signed with one of the issuer's keys."],
	['ERR_JWS_SIGNATURE_VERIFICATION_FAILED', "The token's signature is wrong."],
]);

const textParameter = (trigger: IWebhookFunctions, name: string): string =>
	String(trigger.getNodeParameter(name, '') ?? '').trim();

/** The test URL during a test, and otherwise the production URL. */
const currentUrl = (trigger: IWebhookFunctions, webhook: 'default' | 'setup'): string | undefined =>
	trigger.getWebhookResourceUrl?.(webhook) ?? trigger.getNodeWebhookUrl(webhook);

const scopesOf = (trigger: IWebhookFunctions): string[] =>
	textParameter(trigger, 'scopes').match(/[^\s,]+/g) ?? [];

/** A client asks for a token for the URL that it was given, which during a test is the test URL. */
function audiencesOf(trigger: IWebhookFunctions): string[] {
	const [production, current] = [
		trigger.getNodeWebhookUrl('default'),
		currentUrl(trigger, 'default'),
	];
	const audience = textParameter(trigger, 'audience') || production;
	return [audience, current === production ? undefined : current].flatMap((each) => each ?? []);
}

const keySets = new WeakMap<Issuer, JWTVerifyGetKey>();

const keysAt =
	(address: string): JWTVerifyGetKey =>
	async (header, token) => {
		const { createLocalJWKSet } = await loadLibraries();
		const issuer = await issuerAt(address, header.kid);
		const keys = remember(keySets, issuer, (): JWTVerifyGetKey =>
			createLocalJWKSet({ keys: issuer.keys }),
		);
		return await keys(header, token);
	};

async function refusalFor(error: Error & { code?: string; claim?: string }): Promise<string> {
	if (error.code === 'ERR_JWT_CLAIM_VALIDATION_FAILED')
		return `The token's "${error.claim}" is missing or not valid for this server.`;
	return REFUSALS.get(error.code) ?? (await Promise.reject(error));
}

function challenged(
	trigger: IWebhookFunctions,
	status: number,
	reason: string,
	error?: string,
): McpResponse {
	return challenge(status, reason, {
		error,
		resource_metadata: new URL(currentUrl(trigger, 'setup') ?? '').href,
		scope: scopesOf(trigger).join(' '),
	});
}

export const oauthGate: Gate = {
	async check(trigger) {
		const token = bearerToken(trigger);
		if (token === undefined) return 'The request has no token.';
		const { jwtVerify } = await loadLibraries();
		const address = textParameter(trigger, 'issuer');
		const verified = await jwtVerify(token, keysAt(address), {
			algorithms: ALGORITHMS,
			issuer: (await issuerAt(address)).name,
			clockTolerance: SECONDS_AHEAD,
			requiredClaims: ['exp'],
		}).catch(refusalFor);
		if (typeof verified === 'string') return verified;
		const { payload, protectedHeader } = verified;
		const refusal = whyRefused(payload, audiencesOf(trigger), protectedHeader.typ);
		if (refusal) return refusal;
		const user = userOf(payload, textParameter(trigger, 'options.rolesClaim') || 'roles');
		const scopes = scopesOf(trigger);
		if (!lacksEveryScope(user, scopes)) return { header: 'authorization', user };
		return challenged(
			trigger,
			403,
			`The token has none of the scopes ${scopes.join(', ')}.`,
			'insufficient_scope',
		);
	},
	refuse: (trigger, reason) =>
		challenged(trigger, 401, reason, bearerToken(trigger) && 'invalid_token'),
	// After a 401 a client throws its token away, though that may be good.
	closed: (reason) => rejection(503, reason, { 'retry-after': String(SECONDS_BETWEEN_TRIES) }),
};

/** The document from which a client learns where its user signs in (RFC 9728). It needs no token. */
export async function resourceMetadata(trigger: IWebhookFunctions): Promise<McpResponse> {
	if (trigger.getNodeParameter('authentication', 'token') !== 'oauth')
		return rejection(404, 'This server does not use OAuth.');
	// A client compares this letter by letter with the name that the provider gives itself.
	const typed = textParameter(trigger, 'issuer');
	const { name } = await issuerAt(typed).catch(() => ({ name: typed }));
	const scopes = scopesOf(trigger);
	return jsonResponse(200, {
		resource: currentUrl(trigger, 'default'),
		authorization_servers: [name],
		scopes_supported: scopes.length > 0 ? scopes : undefined,
		bearer_methods_supported: ['header'],
	});
}
