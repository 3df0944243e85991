// Recognises the stock sentences that n8n puts in place of some errors. When a node is set to
// continue on error, the sentence is often all that is left of the error.
import type { Temporary } from './retry';

const HTTP_STATUS: Array<[string, number]> = [
	['Bad request - please check', 400],
	['Authorization failed - please check', 401],
	['Payment required - perhaps check', 402],
	['Forbidden - perhaps check', 403],
	['The resource you are requesting could not be found', 404],
	['Method not allowed - please check', 405],
	['The service is receiving too many requests', 429],
	['The service was not able to process your request', 500],
	['Bad gateway - the service failed', 502],
	['Service unavailable - try again later', 503],
	['Gateway timed out - perhaps try again', 504],
];

const REFUSED = /^(The service refused the connection|Connection refused$|connect ECONNREFUSED\b)/;
const CUT_OFF =
	/^(The connection (to the server was closed|timed out|was aborted)|(connect|read|write) E(CONNRESET|TIMEDOUT|PIPE)\b|(socket hang up|aborted|Connection timed out|timeout of \d+ms exceeded)$)/;

/** What only the owner can mend, and how the model is told of it. */
const OWNERS_FAULTS: Array<[RegExp, string]> = [
	[
		/^(Credential with ID ".*" (does not exist|could not be found)|Credentials (not found$|could not be decrypted)|Node does not have any credentials set|Node ".*" (uses invalid credential|uses a credential you do not|does not have access to the credential))/,
		'A credential of one of its nodes is missing or cannot be used.',
	],
	[
		/^(The credential .* needs to be reconnected|OAuth credentials not connected|Unable to sign without access token|The provided authorization grant .* is invalid, expired, revoked)/,
		'A credential of one of its nodes has to be connected again.',
	],
	[
		/^No Webhook node found in the workflow/,
		'Its sub-workflow has a Respond to Webhook node, which has no webhook to answer.',
	],
];

export function statusInMessage(text: string): number | undefined {
	const [, first, later] = /^(\d{3}) - |status code (\d{3})\b/.exec(text.slice(0, 300)) ?? [];
	const written = first ?? later;
	return written ? Number(written) : HTTP_STATUS.find(([start]) => text.startsWith(start))?.[1];
}

/** Recognises HTTP Request's message for a 429. It advises batching, which an agent cannot set. */
export const isAboutBatching = (text: string): boolean =>
	text.startsWith('Try spacing your requests out');

export const ownersFault = (text: string): string | undefined =>
	OWNERS_FAULTS.find(([pattern]) => pattern.test(text))?.[1];

export function connectionFault(text: string): Temporary | undefined {
	if (REFUSED.test(text)) return 'turned_away';
	return CUT_OFF.test(text) ? 'cut_off' : undefined;
}
