// PostgreSQL says what to change in an error's `detail` and `hint`, as in "Key (email)=(a) already exists."
import { asObject, asText, type JsonObject } from '../../json';

/** What n8n writes as the description when PostgreSQL gave neither: the query, or the server's address. */
const NOT_FOR_A_MODEL = /^(Failed query: |\S+$)/;

/**
 * The detail and the hint of a PostgreSQL error. Once the error has left its node, only one of them is
 * left, as its `description`. In other nodes' errors, that key is advice for the workflow's owner.
 */
export function postgresAdvice(causes: JsonObject[]): string | undefined {
	const original = causes.find(({ severity, routine }) => asText(severity) && asText(routine));
	if (original) return asText([original.detail, original.hint].filter(asText).join(' '));
	const { description } =
		causes.find(({ node }) => 'postgres' in asObject(asObject(node).credentials)) ?? {};
	return NOT_FOR_A_MODEL.test(String(description)) ? undefined : asText(description);
}
