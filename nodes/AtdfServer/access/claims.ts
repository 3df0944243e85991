// What the claims of a token mean, once its signature has been checked. Each provider has its own ways.
import {
	asObject,
	asText,
	commaList,
	isList,
	withoutUndefined,
	type JsonObject,
	type User,
} from '../../../core';

/** Some providers copy the sign-in's `nonce` into their access tokens, which then show what they are in another way. */
function isIdToken(claims: JsonObject, type = ''): boolean {
	const kind = String(claims.token_use ?? claims.typ).toLowerCase();
	if (kind === 'id' || /id_token|logout/i.test(type) || claims.at_hash || claims.c_hash)
		return true;
	const isAccess = ['access', 'bearer'].includes(kind) || /at\+jwt/i.test(type) || 'scp' in claims;
	return 'nonce' in claims && !isAccess;
}

/** Cognito's access token has no `aud`, and names its app client instead. */
const audiencesOf = ({ aud, client_id, token_use }: JsonObject): unknown[] =>
	[aud ?? (token_use === 'access' ? client_id : undefined) ?? []].flat();

/** Why a token that the provider has signed is not for this server. `type` is the `typ` in its header. */
export function whyRefused(
	claims: JsonObject,
	audiences: string[],
	type?: string,
): string | undefined {
	if (Number(claims.exp) * 1000 <= Date.now()) return 'The token has expired.';
	if (isIdToken(claims, type)) return 'The token is an ID token. Send the access token.';
	if (!audiences.some((each) => audiencesOf(claims).includes(each)))
		return 'The token\'s "aud" is missing or not valid for this server.';
	if ('cnf' in claims)
		return 'The token is bound to a key ("cnf"), which this server cannot check. Send a plain bearer token.';
	return asText(claims.sub) ? undefined : 'The token has no "sub" that names its user.';
}

/** A claim's own name may have dots, as Auth0's `https://example.com/roles` has. */
function claimAt(claims: JsonObject, path: string): unknown {
	if (Object.hasOwn(claims, path)) return claims[path];
	return Object.entries(claims)
		.filter(([name]) => path.startsWith(`${name}.`))
		.map(([name, value]) => claimAt(asObject(value), path.slice(name.length + 1)))
		.find((value) => value !== undefined);
}

/** Anyone can claim an address that the provider has not verified. */
const isUnverified = ({ email_verified, xms_edov }: JsonObject): boolean =>
	[email_verified, xms_edov].some((flag) => /^(false|0)$/i.test(String(flag)));

export function userOf(token: JsonObject, rolesClaim: string): User {
	// An empty claim counts as missing, because a fixed input without a value would limit nothing.
	const counts = ([name, value]: [string, unknown]): boolean =>
		value !== null &&
		(typeof value !== 'string' || value.trim() !== '') &&
		!(name === 'email' && isUnverified(token));
	const claims = Object.fromEntries(Object.entries(token).filter(counts));
	const scopes = claims.scope ?? claims.scp;
	const roles = claimAt(claims, rolesClaim);
	return withoutUndefined({
		id: String(claims.sub),
		email: asText(claims.email),
		scopes: isList(scopes)
			? scopes.map(String)
			: (asText(scopes)?.split(' ').filter(Boolean) ?? []),
		roles: isList(roles) ? roles.flatMap((role) => asText(role) ?? []) : commaList(roles),
		claims,
	});
}

/** These ask for a kind of sign-in. They give no right, and many providers leave them out of the access token. */
const OF_SIGN_IN = /^(openid|profile|email|address|phone|offline_access)$/;

/** Entra ID is asked for `api://shop/tools` and then writes `tools`. For `.default` it writes whatever was granted. */
export function lacksEveryScope({ scopes }: User, named: string[]): boolean {
	const needed = named.filter((scope) => !OF_SIGN_IN.test(scope));
	const isGiven = (scope: string): boolean =>
		scope.endsWith('/.default') ||
		scopes.some((own) => own === scope || (scope.includes('://') && scope.endsWith(`/${own}`)));
	return needed.length > 0 && !needed.some(isGiven);
}
