import { toErrorCode } from '../../description/name';
import type { Envelope } from '../../envelope/envelope';
import { asList, asObject, asText, type JsonObject } from '../../json';

/** One call of a tool. Its names may be the model's own, so `names.ts` checks them for the report. */
export interface StoredCall {
	tool: string;
	code?: string;
	isRepaired?: boolean;
	/** Its result did not fit in Max Bytes. */
	isCut?: boolean;
	/** For a refused call, one entry for each fault, with the path of its input in `field`. */
	faults?: JsonObject[];
	args?: JsonObject;
	/** In milliseconds since 1970. */
	at?: number;
	caller?: string;
	subExecutionId?: string;
}

/** A failed call, with the execution that shows its cause. */
export interface FailedCall {
	at: string;
	code: string;
	caller: string | null;
	execution_id: string;
	url: string;
}

/** The execution that shows a call, and the time to give if the call has none of its own. */
export type ShownIn = Pick<FailedCall, 'execution_id' | 'url'> & { at: number };

export const FAILED = { code: 'TOOL_EXECUTION_FAILED' };

/** The code of a call that has no result yet, or that was stopped before it had one. */
export const UNFINISHED = 'TOOL_WAITING';

/** The code of a call that n8n's trigger turned away before a bare tool ran. */
export const NOT_RUN = 'NOT_RUN';

/** An API's own `errors` may be in the details too. They are told apart by having no solution. */
function faultsIn(code: string, details: JsonObject): JsonObject[] {
	const listed = asList(details.errors).map(asObject);
	const candidates = listed.length === 0 && code === 'VALIDATION_ERROR' ? [details] : listed;
	return candidates.filter(({ field, solution }) => asText(field) && asText(solution));
}

export function outcomeOf({ status, data, meta }: Envelope): Omit<StoredCall, 'tool'> {
	const isRepaired = asList(meta.repairs).length > 0;
	const call = { isRepaired, subExecutionId: meta.execution_id };
	if (status === 'success') return { ...call, isCut: meta.truncated !== undefined };
	return { ...call, code: data.code, faults: faultsIn(data.code, data.details ?? {}) };
}

export interface CallCounts {
	calls: number;
	failed: number;
	repaired: number;
	cut: number;
	unfinished: number;
	/** The failed calls that named an input. */
	refusals: number;
	codes: Map<string, number>;
	inputs: Map<string, number>;
	callers: Map<string, number>;
	/** The newest first. */
	examples: FailedCall[];
}

const TOTALS = ['calls', 'failed', 'repaired', 'cut', 'unfinished', 'refusals'] as const;

const MOST_EXAMPLES = 5;

export function countsOf(call: StoredCall, inputs: string[], place: ShownIn): CallCounts {
	const { code, isRepaired, caller, at = place.at } = call;
	const isFailed = code !== undefined && code !== UNFINISHED;
	const example = {
		at: new Date(at).toISOString(),
		code: toErrorCode(code ?? '') || FAILED.code,
		caller: caller ?? null,
		execution_id: place.execution_id,
		url: place.url,
	};
	return {
		calls: 1,
		failed: Number(isFailed),
		repaired: Number(isRepaired === true),
		cut: Number(call.isCut === true),
		unfinished: Number(code === UNFINISHED),
		refusals: Number(inputs.length > 0),
		codes: new Map(isFailed ? [[example.code, 1]] : []),
		inputs: new Map(inputs.map((input) => [input, 1])),
		callers: new Map(caller ? [[caller, 1]] : []),
		examples: isFailed ? [example] : [],
	};
}

export function addCounts(byTool: Map<string, CallCounts>, tool: string, more: CallCounts): void {
	const counts = byTool.get(tool);
	if (!counts) return void byTool.set(tool, structuredClone(more));
	for (const total of TOTALS) counts[total] += more[total];
	for (const part of ['codes', 'inputs', 'callers'] as const)
		for (const [name, amount] of more[part])
			counts[part].set(name, (counts[part].get(name) ?? 0) + amount);
	counts.examples = [...counts.examples, ...more.examples]
		.sort((a, b) => Date.parse(b.at) - Date.parse(a.at))
		.slice(0, MOST_EXAMPLES);
}

export const mostFirst = (amounts: Map<string, number>): Array<[string, number]> =>
	[...amounts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en'));
