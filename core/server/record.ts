// The item that ATDF MCP Server gives its main output for each call.
import { inputOfPath } from '../arguments/keys/inputs';
import { HIDDEN, Secrets } from '../description/sensitive';
import type { Envelope } from '../envelope/envelope';
import { asList, asObject, asText, omit, type JsonObject } from '../json';
import { clip } from '../words';

/** Every record has every key, with null where there is no value, so that it fits a table's columns. */
export interface CallRecord {
	tool: string;
	status: Envelope['status'];
	code: string | null;
	inputs: string[];
	repairs: string[];
	duration_ms: number;
	/** The sub-workflow's execution. */
	execution_id: string | null;
	user: JsonObject | null;
	/** The user's `id`. */
	caller: string | null;
	/** The status with which the tool's API refused. */
	http_status: number | null;
	/** When the call was answered. */
	at: string;
}

function inputsOf(paths: unknown[]): string[] {
	const names = paths.map((path) => clip(inputOfPath(asText(path) ?? ''), 100));
	return [...new Set(names.filter(Boolean))];
}

function faultyPaths({ status, data }: Envelope): unknown[] {
	const details = status === 'error' ? (data.details ?? {}) : {};
	return [details, ...asList(details.errors)].map((fault) => asObject(fault).field);
}

/** An entry of `meta.repairs` is a path, a colon and what was done. */
const repairedPaths = ({ meta }: Envelope): unknown[] =>
	asList(meta.repairs).map((entry) => /^(.*?): /.exec(String(entry))?.[1]);

/** Sums a call up without any argument's value. */
export function callRecord(
	envelope: Envelope,
	milliseconds: number,
	user?: JsonObject,
): CallRecord {
	const httpStatus = envelope.status === 'error' ? envelope.data.details?.http_status : undefined;
	return {
		tool: envelope.meta.tool ?? '',
		status: envelope.status,
		code: envelope.status === 'error' ? envelope.data.code : null,
		inputs: inputsOf(faultyPaths(envelope)),
		repairs: inputsOf(repairedPaths(envelope)),
		duration_ms: Math.round(milliseconds),
		execution_id: envelope.meta.execution_id ?? null,
		// A token's claims may hold any personal data.
		user: user ? omit(user, ['claims']) : null,
		caller: asText(user?.id) ?? null,
		http_status: typeof httpStatus === 'number' ? httpStatus : null,
		at: new Date().toISOString(),
	};
}

/**
 * What the Record Values option adds. A call that reached no tool has no `secrets`. Any of its
 * arguments could then be sensitive, so only their names are kept.
 */
export function recordedValues(
	args: JsonObject,
	answer: JsonObject,
	secrets?: Secrets,
): JsonObject {
	const sent =
		secrets?.redact(args) ?? Object.fromEntries(Object.keys(args).map((key) => [key, HIDDEN]));
	const hiding = secrets ?? new Secrets([], { secrets: omit(args, ['name']) });
	// n8n's expressions may not read a field that is named `arguments`.
	return { arguments: sent, sent, answer: hiding.redact(answer) };
}

/** The record with the error's message, and with texts for its lists and objects, which a Data Table refuses. */
export function flatRecord(record: CallRecord, envelope: Envelope, values: JsonObject): JsonObject {
	return {
		...omit({ ...record }, ['user']),
		message: envelope.status === 'error' ? clip(envelope.data.message, 1000) : null,
		inputs: record.inputs.join(', '),
		repairs: record.repairs.join(', '),
		...Object.fromEntries(Object.entries(values).map(([key, each]) => [key, JSON.stringify(each)])),
	};
}

/** Every other code is a refusal, a wait, or a failure that the tool's author has declared. */
const FAILED_WORK = [
	'TOOL_EXECUTION_FAILED',
	'TOOL_MISCONFIGURED',
	'PARTIAL_FAILURE',
	'EMPTY_TOOL_RESPONSE',
	'INVALID_TOOL_RESPONSE_STRUCTURE',
];

export const hasFailedWork = ({ status, data }: Envelope): boolean =>
	status === 'error' && FAILED_WORK.includes(data.code);
