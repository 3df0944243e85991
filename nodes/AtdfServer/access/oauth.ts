// The server as an OAuth resource server: the owner's identity provider signs users in, and this checks its tokens.
import type { IWebhookFunctions } from 'n8n-workflow';

import { asText, isList, withoutUndefined, type JsonObject } from '../../../core';
import { loadLibraries, type JWTPayload } from '../libraries';
import { jsonResponse, rejection, type McpResponse } from '../protocol/http';
import { bearerToken, type Gate } from './gate';
import { issuerAt } from './issuer';

/** Only signatures with a private key. With a shared secret, a public key could be passed off as that secret. */
const ALGORITHMS = 'RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 ES512 EdDSA Ed25519'.split(' ');

/** What a client is told, by jose's code. Any other error is a fault of the server or of its provider. */
const REFUSALS = new Map<unknown, string>([
	['ERR_JWT_EXPIRED', 'The token has expired.'],
	['ERR_JWT_INVALID', 'The token is not a signed JWT.'],
	['ERR_JWS_INVALID', 'The token is not a signed JWT.'],
	['ERR_JOSE_ALG_NOT_ALLOWED', "The token's algorithm is not allowed."],
	['ERR_JWKS_NO_MATCHING_KEY', "The token is not signed with one of the issuer's keys."],
	['ERR_JWS_SIGNATURE_VERIFICATION_FAILED', "The token's signature is wrong."],
]);

const textParameter = (trigger: IWebhookFunctions, name: string): string =>
	String(trigger.getNodeParameter(name, '') ?? '').trim();

/** The test URL during a test, and otherwise the production URL. */
const currentUrl = (trigger: IWebhookFunctions, webhook: 'default' | 'setup'): string | undefined =>
	trigger.getWebhookResourceUrl?.(webhook) ?? trigger.getNodeWebhookUrl(webhook);

function userOf({ sub, email, email_verified, scope, scp }: JWTPayload): JsonObject {
	const scopes = scope ?? scp;
	return withoutUndefined({
		id: sub,
		// Anyone can claim an address that the provider has not verified.
		email: String(email_verified) === 'false' ? undefined : asText(email),
		scopes: isList(scopes)
			? scopes.map(String)
			: (asText(scopes)?.split(' ').filter(Boolean) ?? []),
	});
}

async function refusalFor(error: Error & { code?: string; claim?: string }): Promise<string> {
	if (error.code === 'ERR_JWT_CLAIM_VALIDATION_FAILED')
		return `The token's "${error.claim}" is missing or not valid for this server.`;
	return REFUSALS.get(error.code) ?? (await Promise.reject(error));
}

export const oauthGate: Gate = {
	async check(trigger) {
		const token = bearerToken(trigger);
		if (token === undefined) return 'The request has no token.';
		const { jwtVerify } = await loadLibraries();
		const { name, keys } = await issuerAt(textParameter(trigger, 'issuer'));
		const verified = await jwtVerify(token, keys, {
			algorithms: ALGORITHMS,
			issuer: name,
			// jose skips the check for an audience that is undefined, but not for an empty list.
			audience: [
				textParameter(trigger, 'audience') || (trigger.getNodeWebhookUrl('default') ?? []),
			].flat(),
			requiredClaims: ['exp'],
		}).catch(refusalFor);
		if (typeof verified === 'string') return verified;
		if (!asText(verified.payload.sub)) return 'The token has no "sub" that names its user.';
		return { header: 'authorization', user: userOf(verified.payload) };
	},
	challenge: (trigger) => [
		...(bearerToken(trigger) ? ['error="invalid_token"'] : []),
		`resource_metadata="${new URL(currentUrl(trigger, 'setup') ?? '')}"`,
	],
};

/** The document from which a client learns where its user signs in (RFC 9728). It needs no token. */
export function resourceMetadata(trigger: IWebhookFunctions): McpResponse {
	if (trigger.getNodeParameter('authentication', 'token') !== 'oauth')
		return rejection(404, 'This server does not use OAuth.');
	return jsonResponse(200, {
		resource: currentUrl(trigger, 'default'),
		authorization_servers: [textParameter(trigger, 'issuer')],
		bearer_methods_supported: ['header'],
	});
}
