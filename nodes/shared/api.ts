// Reads workflows and their executions through n8n's public API.
import {
	NodeOperationError,
	sleep,
	type IDataObject,
	type IExecuteFunctions,
	type ILoadOptionsFunctions,
} from 'n8n-workflow';

import {
	asList,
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

/** A running node, or one that the editor asks for a list. */
type ApiContext = IExecuteFunctions | ILoadOptionsFunctions;

const CREDENTIAL = 'atdfN8nApi';
const WORKFLOWS_A_PAGE = 100;
/** Each execution comes with all its data and a copy of its workflow, so a page of them is small. */
const EXECUTIONS_A_PAGE = 25;
const TIMEOUT_MS = 30_000;

/** These statuses come from a rate limit, or from a proxy in front of an n8n that is restarting. */
const BUSY_STATUSES = [429, 502, 503, 504];
const RETRY_WAITS_MS = [300, 1000];
/** We wait at most this long before a retry. A longer Retry-After is passed on to the caller. */
const LONGEST_WAIT_MS = 3000;

const CHECK_URL =
	'Check the Base URL in the credential. It is the address of n8n as n8n itself reaches it, such as http://localhost:5678.';
const WRONG_KEY = [
	'n8n refused the API key',
	'Create a key under Settings > n8n API and put it in the credential.',
] as const;
const NO_WORKFLOW_SCOPE = [
	'The API key may not read this workflow',
	'Use a key with the scopes workflow:read and workflow:list.',
] as const;
const NO_EXECUTION_SCOPE = [
	'The API key may not read executions',
	'Use a key that also has the scope execution:list.',
] as const;

/** n8n's API answered 429 or 5xx. The node and its credential are fine, so a later call may work. */
export class ApiUnavailableError extends NodeOperationError {
	readonly envelope: ErrorEnvelope;

	constructor(context: ApiContext, status: number, retryAfterSeconds?: number) {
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
	context: ApiContext,
): Promise<{ address: string; root: string; apiKey: unknown }> {
	const { baseUrl, apiKey } = await context.getCredentials(CREDENTIAL);
	const address = String(baseUrl)
		.trim()
		.replace(/(\/api\/v1)?\/*$/, '');
	return { address, root: `${address}/api/v1`, apiKey };
}

function notTheApi(context: ApiContext, status = ''): NodeOperationError {
	const message = `The credential's Base URL did not answer like n8n's API${status}`;
	return new NodeOperationError(context.getNode(), message, { description: CHECK_URL });
}

/** The answer's body, or undefined when the API answers with one of `statusesOfNothing`. */
async function get(
	context: ApiContext,
	path: string,
	qs: IDataObject,
	...statusesOfNothing: number[]
): Promise<JsonObject | undefined> {
	const fail = ([message, description]: readonly [string, string]): NodeOperationError =>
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
				throw fail([
					"n8n's API cannot be reached at the credential's Base URL",
					`${CHECK_URL} (${error.message})`,
				]);
			});
	const response = await withRetries(send);
	const { body } = response;
	const statusCode = Number(response.statusCode);
	if (statusCode === 429 || statusCode >= 500)
		throw new ApiUnavailableError(context, statusCode, retryAfterSeconds(response));
	if (statusesOfNothing.includes(statusCode) && isObject(body)) return undefined;
	if (statusCode === 401) throw fail(WRONG_KEY);
	if (statusCode === 403)
		throw fail(path === '/executions' ? NO_EXECUTION_SCOPE : NO_WORKFLOW_SCOPE);
	if (statusCode === 200 && isObject(body)) return body;
	throw notTheApi(context, ` (HTTP ${statusCode})`);
}

export function noSuchWorkflow(context: ApiContext, id: string): NodeOperationError {
	return new NodeOperationError(context.getNode(), `n8n has no workflow with the ID "${id}"`, {
		description: "Choose the workflow again, and check that the API key's owner can open it.",
	});
}

export async function fetchStoredWorkflow(context: ApiContext, id: string): Promise<JsonObject> {
	const path = `/workflows/${encodeURIComponent(id)}`;
	const stored = await get(context, path, { excludePinnedData: true }, 404);
	if (!stored) throw noSuchWorkflow(context, id);
	return stored;
}

export async function fetchWorkflow(context: ApiContext, id: string): Promise<Workflow> {
	const [workflow] = readWorkflows(await fetchStoredWorkflow(context, id));
	if (!workflow) throw noSuchWorkflow(context, id);
	return workflow;
}

/** Takes the entries of one page, and returns whether it wants the next page. */
type PageReader = (entries: unknown[]) => boolean | Promise<boolean>;

/** Nothing here holds on to a page while the next one is fetched. */
async function readPages(
	context: ApiContext,
	path: string,
	query: IDataObject,
	read: PageReader,
): Promise<void> {
	const cursorAfter = async (cursor?: string): Promise<string | undefined> => {
		const page = await get(context, path, { ...query, cursor });
		if (!isList(page?.data)) throw notTheApi(context);
		return (await read(page.data)) ? asText(page.nextCursor) : undefined;
	};
	// The loop ends at a cursor that the set already has. After the last page, that is undefined.
	const cursors = new Set<string | undefined>([undefined]);
	for (const cursor of cursors) cursors.add(await cursorAfter(cursor));
}

export async function fetchAllWorkflows(context: ApiContext): Promise<Workflow[]> {
	const workflows: Workflow[] = [];
	const query = { limit: WORKFLOWS_A_PAGE, excludePinnedData: true };
	await readPages(context, '/workflows', query, (page) => {
		workflows.push(...readWorkflows(page));
		return true;
	});
	return workflows;
}

/** Gives `read` a workflow's executions with their data, page by page and the newest first. */
export async function readExecutions(
	context: ApiContext,
	workflowId: string,
	read: PageReader,
): Promise<void> {
	const query = { workflowId, limit: EXECUTIONS_A_PAGE, includeData: true };
	await readPages(context, '/executions', query, read);
}

/** A workflow's few newest executions, with their data. */
export async function fetchNewestExecutions(
	context: ApiContext,
	workflowId: string,
): Promise<JsonObject[]> {
	const page = await get(context, '/executions', { workflowId, limit: 3, includeData: true });
	return asList(page?.data).map(asObject);
}

/** Undefined for an execution that is gone, and for a key without the scope execution:read. */
export async function fetchExecution(
	context: ApiContext,
	id: string,
): Promise<JsonObject | undefined> {
	return await get(
		context,
		`/executions/${encodeURIComponent(id)}`,
		{ includeData: true },
		400,
		403,
		404,
	);
}

/** The ID of the last execution of any workflow before this time. It is 0 if there is none, or an older n8n cannot say. */
export async function lastIdBefore(context: ApiContext, time: number): Promise<number> {
	const query = { startedBefore: new Date(time).toISOString(), limit: 1 };
	const [last] = asList((await get(context, '/executions', query, 400))?.data);
	return Number(asObject(last).id ?? 0);
}

export function selectedId(value: unknown): string {
	return String((isObject(value) ? value.value : value) ?? '').trim();
}
