// The answer of a tool that has run to its end.
import type { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { emptyResponse } from '../envelope/built-in-errors';
import {
	errorEnvelope,
	successEnvelope,
	type Envelope,
	type ErrorEnvelope,
} from '../envelope/envelope';
import { envelopeProblems, readEnvelope } from '../envelope/read';
import { sanitiseDetails } from '../envelope/sanitise';
import { omit, type JsonObject } from '../json';
import { invalidResponse, outputProblems } from './check';
import { combine } from './combine';
import { declaredForNothing } from './failures/declared';
import { hasError } from './failures/shapes';
import { judge, judgeAll, type JudgeOptions, type ResultItem } from './judge';

export interface ResultItems {
	/** The first output of the last node, or what was thrown. */
	results: ResultItem[];
	/** Its other outputs, where Filter and IF put what they discard. Only failures are taken from there. */
	others?: ResultItem[];
	/** The answer in place of "nothing found", when there is reason to doubt that. */
	ifNothing?: ErrorEnvelope;
}

export interface ResultOptions {
	plainResults?: 'wrap' | 'reject' | 'data';
	resultShape?: 'auto' | 'list';
}

/** ATDF Standard Output's run for a later branch already answers for its runs for the earlier ones. */
function coversEarlierRuns(results: ResultItem[]): boolean {
	const last = readEnvelope(results.at(-1)?.value)?.envelope;
	if (last?.meta.branches !== results.length) return false;
	return results
		.map(({ value }) => readEnvelope(value))
		.every((read) => read && (read.envelope.status === 'success' || last.status === 'error'));
}

/** A discarded row that only says `status: "error"` was discarded for saying so. */
function isFailureAside(resultItem: ResultItem, options: JudgeOptions): boolean {
	const { value, error } = resultItem;
	const mayBe = error !== undefined || hasError(value as JsonObject) || readEnvelope(value);
	return Boolean(mayBe) && judge(resultItem, options, false).envelope?.status === 'error';
}

/** Results are the tool's own answer. Everything else about a failure may be an echo or a leak. */
function sanitised(envelope: ErrorEnvelope, secrets: Secrets): ErrorEnvelope {
	const { code, message, details = {} } = envelope.data;
	const [text, rest] = sanitiseDetails([message, omit(details, ['results'])], secrets) as [
		string,
		JsonObject,
	];
	const clean = errorEnvelope({
		code,
		message: text,
		details: { ...rest, results: details.results },
	});
	return { ...envelope, data: clean.data };
}

export function envelopeOfResult(
	{ results, others = [], ifNothing }: ResultItems,
	tool: Tool,
	secrets: Secrets,
	options: ResultOptions & { isPaged?: boolean },
): Envelope {
	const judging = { tool, secrets, rowsAreData: options.plainResults === 'data' };
	const own = coversEarlierRuns(results) ? results.slice(-1) : results;
	const failures = others.filter((resultItem) => isFailureAside(resultItem, judging));
	const verdicts = judgeAll([...own, ...failures], judging);
	const asList = options.resultShape === 'list' || tool.outputSchema?.type === 'array';
	if (verdicts.length === 0)
		return (
			ifNothing ?? declaredForNothing(tool) ?? (asList ? successEnvelope([]) : emptyResponse())
		);

	const envelope = combine(verdicts, asList, options.isPaged);
	if (envelope.status === 'error') return sanitised(envelope, secrets);
	const plain =
		options.plainResults === 'reject' ? own.find(({ value }) => !readEnvelope(value)) : undefined;
	if (plain) return invalidResponse(plain.value, envelopeProblems(plain.value), tool.name, secrets);
	const problems = outputProblems(tool, envelope.data);
	return problems.length > 0
		? invalidResponse(envelope.data, problems, tool.name, secrets)
		: envelope;
}
