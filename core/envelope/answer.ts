// The answer of a tool whose sub-workflow has run to its end.
import type { Secrets } from '../arguments/sensitive';
import type { Tool } from '../description/tool';
import type { JsonObject } from '../json';
import { invalidResponse, outputProblems } from './check';
import { combine, judgeItem } from './combine';
import { successEnvelope, type Envelope, type ErrorData } from './envelope';
import { emptyResponse } from './errors';
import { hasError } from './failure';
import { envelopeProblems, readEnvelope } from './read';

export interface AnswerOptions {
	plainResults?: 'wrap' | 'reject';
	resultShape?: 'auto' | 'list';
}

/** `outputs` has the items on each output of the sub-workflow's last node. */
export function answerFrom(
	outputs: JsonObject[][],
	tool: Tool,
	secrets: Secrets,
	options: AnswerOptions,
): Envelope {
	const [all = [], ...others] = outputs;
	// ATDF Standard Output's run for a later branch already covers its runs for the earlier ones.
	const { branches = 1 } = readEnvelope(all.at(-1))?.envelope.meta ?? {};
	const first = branches === all.length ? all.slice(-1) : all;
	// Filter and IF put discarded items on a later output. Only errors are taken from there.
	const errors = others
		.flat()
		.filter((item) => hasError(item) || readEnvelope(item)?.envelope.status === 'error');
	const outcomes = [...first, ...errors].map((item) => judgeItem(item, { secrets }));
	const asList = options.resultShape === 'list';
	if (outcomes.length === 0) return asList ? successEnvelope([]) : emptyResponse();

	const envelope = combine(outcomes, asList);
	if (envelope.status === 'error') {
		const { details } = envelope.data;
		// Results are the tool's own answer. Everything else about a failure may be an echo.
		const data = secrets.redact({
			...envelope.data,
			details: details && { ...details, results: undefined },
		}) as ErrorData;
		if (data.details) data.details.results = details?.results;
		return {
			...envelope,
			data: { ...(JSON.parse(JSON.stringify(data)) as ErrorData), code: envelope.data.code },
		};
	}
	const plain =
		options.plainResults === 'reject' ? first.find((item) => !readEnvelope(item)) : undefined;
	if (plain) return invalidResponse(plain, envelopeProblems(plain), tool.name, secrets);
	const problems = outputProblems(tool, envelope.data);
	return problems.length > 0
		? invalidResponse(envelope.data, problems, tool.name, secrets)
		: envelope;
}
