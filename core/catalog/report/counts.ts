import { toErrorCode } from '../../description/name';
import { UNFINISHED, type StoredCall } from './call';

/** What happened to the calls of one tool. */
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

/** The counts of a single call, whose refusal named these inputs. */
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

/** Adds `more` to the counts of this tool. */
export function addCounts(byTool: Map<string, CallCounts>, tool: string, more: CallCounts): void {
	const counts = byTool.get(tool);
	if (!counts) return void byTool.set(tool, structuredClone(more));
	for (const total of TOTALS) counts[total] += more[total];
	for (const part of ['codes', 'inputs'] as const)
		for (const [name, amount] of more[part])
			counts[part].set(name, (counts[part].get(name) ?? 0) + amount);
}

/** The names with their amounts, the most frequent first. */
export const mostFirst = (amounts: Map<string, number>): Array<[string, number]> =>
	[...amounts].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en'));
