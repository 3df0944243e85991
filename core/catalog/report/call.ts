import { toErrorCode } from '../../description/name';
import type { Envelope } from '../../envelope/envelope';
import { asList, asObject, asText, type JsonObject } from '../../json';

/** One call of a tool. Its names may be the model's own, so `names.ts` checks them for the report. */
export interface StoredCall {
	tool: string;
	code?: string;
	isRepaired?: boolean;
	/** For a refused call, one entry for each fault, with the path of its input in `field`. */
	faults?: JsonObject[];
	args?: JsonObject;
}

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
	if (status === 'success') return { isRepaired };
	return { isRepaired, code: data.code, faults: faultsIn(data.code, data.details ?? {}) };
}

export interface CallCounts {
	calls: number;
	failed: number;
	repaired: number;
	unfinished: number;
	/** The failed calls that named an input. */
	refusals: number;
	codes: Map<string, number>;
	inputs: Map<string, number>;
}

const TOTALS = ['calls', 'failed', 'repaired', 'unfinished', 'refusals'] as const;

export function countsOf({ code, isRepaired }: StoredCall, inputs: string[]): CallCounts {
	const isFailed = code !== undefined && code !== UNFINISHED;
	return {
		calls: 1,
		failed: Number(isFailed),
		repaired: Number(isRepaired === true),
		unfinished: Number(code === UNFINISHED),
		refusals: Number(inputs.length > 0),
		codes: new Map(isFailed ? [[toErrorCode(code) || 'TOOL_EXECUTION_FAILED', 1]] : []),
		inputs: new Map(inputs.map((input) => [input, 1])),
	};
}

export function addCounts(byTool: Map<string, CallCounts>, tool: string, more: CallCounts): void {
	const counts = byTool.get(tool);
	if (!counts) return void byTool.set(tool, structuredClone(more));
	for (const total of TOTALS) counts[total] += more[total];
	for (const part of ['codes', 'inputs'] as const)
		for (const [name, amount] of more[part])
			counts[part].set(name, (counts[part].get(name) ?? 0) + amount);
}

export const mostFirst = (amounts: Map<string, number>): Array<[string, number]> =>
	[...amounts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en'));
