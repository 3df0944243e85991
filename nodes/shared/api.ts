// Reads workflows through n8n's public API.
import { NodeOperationError, sleep, type IDataObject, type IExecuteFunctions } from 'n8n-workflow';

import {
	asObject,
	asText,
	executionFailed,
	isList,
	isObject,
	readWorkflows,
	type ErrorEnvelope,
	type JsonObject,
	type Workflow,
} from '../../core';

const CREDENTIAL = 'atdfN8nApi';
const PAGE_SIZE = 100;
const TIMEOUT_MS = 30_000;

/** These statuses come from a rate limit, or from a proxy in front of an n8n that is restarting. */
const BUSY_STATUSES = [429, 502, 503, 504];
const RETRY_WAITS_MS = [300, 1000];
/** We wait at most this long before a retry. A longer Retry-After is passed on to the caller. */
const LONGEST_WAIT_MS = 3000;

const CHECK_URL =
	'Check the Base URL in the credential. It is the address of n8n as n8n itself reaches it, such as http://localhost:5678.';
const REFUSALS: Record<number, [message: string, description: string] | undefined> = {
	401: [
		'n8n refused the API key',
		'Create a key under Settings > n8n API and put it in the credential.',
	],
	403: [
		'The API key may not read this workflow',
		'Use a key with the scopes workflow:read and workflow:list.',
	],
};

/** n8n's API answered 429 or 5xx. The node and its credential are fine, so a later call may work. */
export class ApiUnavailableError extends NodeOperationError {
	readonly envelope: ErrorEnvelope;

	constructor(context: IExecuteFunctions, status: number, retryAfterSeconds?: number) {
		const state = status === 429 ? 'is limiting requests' : 'is not available';
		const message = `n8n's API ${state} (HTTP ${status})`;
		const when = retryAfterSeconds ? `in ${retryAfterSeconds} seconds` : 'in a moment';
		const solution = `Try again ${when}.`;
		super(context.getNode(), message, { description: solution });
		this.envelope = executionFailed(`${message}.`, {
			http_status: status,
			retryable: true,
			retry_after_seconds: retryAfterSeconds,
			solution,
		});
	}
}

/** Retry-After is a number of seconds or a date. */
function retryAfterSeconds({ headers }: JsonObject): number | undefined {
	// The headers are an instance of a class of axios, not plain data.
	const given = asText(Reflect.get(Object(headers), 'retry-after')) ?? '';
	const seconds = /^\d+$/.test(given) ? Number(given) : (Date.parse(given) - Date.now()) / 1000;
	return seconds > 0 ? Math.ceil(seconds) : undefined;
}

async function withRetries(send: () => Promise<JsonObject>): Promise<JsonObject> {
	let response = await send();
	for (const usualWait of RETRY_WAITS_MS) {
		const wait = Math.max(usualWait, 1000 * (retryAfterSeconds(response) ?? 0));
		if (!BUSY_STATUSES.includes(Number(response.statusCode)) || wait > LONGEST_WAIT_MS) break;
		await sleep(wait);
		response = await send();
	}
	return response;
}

/** Reads the credential's API key, and makes the API's root URL, such as `http://localhost:5678/api/v1`. */
export async function readCredential(
	context: IExecuteFunctions,
): Promise<{ root: string; apiKey: unknown }> {
	const { baseUrl, apiKey } = await context.getCredentials(CREDENTIAL);
	const address = String(baseUrl)
		.trim()
		.replace(/(\/api\/v1)?\/*$/, '');
	return { root: `${address}/api/v1`, apiKey };
}

function notTheApi(context: IExecuteFunctions, status = ''): NodeOperationError {
	const message = `The credential's Base URL did not answer like n8n's API${status}`;
	return new NodeOperationError(context.getNode(), message, { description: CHECK_URL });
}

/** The answer's body, or undefined when the API says that there is no such thing. */
async function get(
	context: IExecuteFunctions,
	path: string,
	qs: IDataObject,
): Promise<JsonObject | undefined> {
	const fail = (message: string, description: string): NodeOperationError =>
		new NodeOperationError(context.getNode(), message, { description });
	const url = `${(await readCredential(context)).root}${path}`;
	const request = {
		url,
		qs,
		json: true,
		timeout: TIMEOUT_MS,
		returnFullResponse: true,
		ignoreHttpStatusErrors: true,
	};
	const send = async (): Promise<JsonObject> =>
		await context.helpers.httpRequestWithAuthentication
			.call(context, CREDENTIAL, request)
			.then(asObject, (error: Error) => {
				throw fail(
					"n8n's API cannot be reached at the credential's Base URL",
					`${CHECK_URL} (${error.message})`,
				);
			});
	const response = await withRetries(send);
	const { body } = response;
	const statusCode = Number(response.statusCode);
	if (statusCode === 429 || statusCode >= 500)
		throw new ApiUnavailableError(context, statusCode, retryAfterSeconds(response));
	const refusal = REFUSALS[statusCode];
	if (refusal) throw fail(...refusal);
	if (statusCode === 200 && isObject(body)) return body;
	if (statusCode === 404 && isObject(body) && path !== '/workflows') return undefined;
	throw notTheApi(context, ` (HTTP ${statusCode})`);
}

/** The node error for a workflow ID that n8n's API does not find. */
export function noSuchWorkflow(context: IExecuteFunctions, id: string): NodeOperationError {
	return new NodeOperationError(context.getNode(), `n8n has no workflow with the ID "${id}"`, {
		description: "Choose the workflow again, and check that the API key's owner can open it.",
	});
}

/** Reads one workflow through n8n's API. It throws when no workflow has that ID. */
export async function fetchWorkflow(context: IExecuteFunctions, id: string): Promise<Workflow> {
	const [workflow] = readWorkflows(
		await get(context, `/workflows/${encodeURIComponent(id)}`, { excludePinnedData: true }),
	);
	if (!workflow) throw noSuchWorkflow(context, id);
	return workflow;
}

/** Reads every workflow that the API key may list, page by page. */
export async function fetchAllWorkflows(context: IExecuteFunctions): Promise<Workflow[]> {
	const workflows: Workflow[] = [];
	const cursors = new Set<string | undefined>([undefined]);
	for (const cursor of cursors) {
		const query = { limit: PAGE_SIZE, excludePinnedData: true, cursor };
		const page = await get(context, '/workflows', query);
		if (!isList(page?.data)) throw notTheApi(context);
		workflows.push(...readWorkflows(page.data));
		cursors.add(asText(page.nextCursor));
	}
	return workflows;
}

/** A workflow selector's value, or a plain ID. */
export function selectedId(value: unknown): string {
	return String((isObject(value) ? value.value : value) ?? '').trim();
}
