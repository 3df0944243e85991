// The item that ATDF MCP Server gives its main output for each call.
import { inputOfPath } from '../arguments/keys/inputs';
import { HIDDEN, type Secrets } from '../description/sensitive';
import type { Envelope } from '../envelope/envelope';
import { asList, asObject, asText, type JsonObject } from '../json';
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
	return {
		tool: envelope.meta.tool ?? '',
		status: envelope.status,
		code: envelope.status === 'error' ? envelope.data.code : null,
		inputs: inputsOf(faultyPaths(envelope)),
		repairs: inputsOf(repairedPaths(envelope)),
		duration_ms: Math.round(milliseconds),
		execution_id: envelope.meta.execution_id ?? null,
		user: user ?? null,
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
	if (secrets) return { arguments: secrets.redact(args), answer: secrets.redact(answer) };
	return { arguments: Object.fromEntries(Object.keys(args).map((key) => [key, HIDDEN])), answer };
}
