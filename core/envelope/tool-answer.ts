// The answer of a tool whose sub-workflow has run to its end.
import type { Secrets } from '../arguments/sensitive';
import type { Tool } from '../description/tool';
import { omit, type JsonObject } from '../json';
import { invalidResponse, outputProblems } from './check';
import { combine, judgeItem } from './combine';
import { errorEnvelope, successEnvelope, type Envelope, type ErrorEnvelope } from './envelope';
import { emptyResponse } from './built-in-errors';
import { hasError } from './failures/describe';
import { envelopeProblems, readEnvelope } from './read';
import { sanitiseDetails } from './sanitise';

export interface AnswerOptions {
	plainResults?: 'wrap' | 'reject';
	resultShape?: 'auto' | 'list';
}

/** ATDF Standard Output's run for a later branch already answers for its runs for the earlier ones. */
function coversEarlierRuns(items: JsonObject[]): boolean {
	const last = readEnvelope(items.at(-1))?.envelope;
	if (last?.meta.branches !== items.length) return false;
	return items
		.map(readEnvelope)
		.every((read) => read && (read.envelope.status === 'success' || last.status === 'error'));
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

/** `outputs` has the items on each output of the sub-workflow's last node. */
export function answerFrom(
	outputs: JsonObject[][],
	tool: Tool,
	secrets: Secrets,
	options: AnswerOptions,
): Envelope {
	const [all = [], ...others] = outputs;
	const first = coversEarlierRuns(all) ? all.slice(-1) : all;
	// Filter and IF put discarded items on a later output. Only errors are taken from there.
	const errors = others
		.flat()
		.filter((item) => hasError(item) || readEnvelope(item)?.envelope.status === 'error');
	const outcomes = [...first, ...errors].map((item) => judgeItem(item, { secrets }));
	const asList = options.resultShape === 'list' || tool.outputSchema?.type === 'array';
	if (outcomes.length === 0) return asList ? successEnvelope([]) : emptyResponse();

	const envelope = combine(outcomes, asList);
	if (envelope.status === 'error') return sanitised(envelope, secrets);
	const plain =
		options.plainResults === 'reject' ? first.find((item) => !readEnvelope(item)) : undefined;
	if (plain) return invalidResponse(plain, envelopeProblems(plain), tool.name, secrets);
	const problems = outputProblems(tool, envelope.data);
	return problems.length > 0
		? invalidResponse(envelope.data, problems, tool.name, secrets)
		: envelope;
}
