// Turns the result of a finished tool into its envelope.
import { bothFields, type ResultFields } from '../description/result-fields';
import type { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { errorEnvelope, type Envelope, type ErrorEnvelope } from '../envelope/envelope';
import { envelopeProblems, readEnvelope } from '../envelope/read';
import { sanitiseDetails } from '../envelope/sanitise';
import { omit, type JsonObject } from '../json';
import { afterChoosing, invalidResponse, outputProblems } from './check';
import { combine } from './combine';
import { hasError } from './failures/shapes';
import { withChosenFields } from './fields';
import { judge, judgeAll, type JudgeOptions, type ResultItem } from './judge';
import { envelopeOfNothing, type NoItems, type NoItemsOptions } from './no-items';

export interface ResultItems extends NoItems {
	/** The items on the last node's first output, or the error that was thrown. */
	results: ResultItem[];
	/** The items on its other outputs, such as those that Filter discards. Only failures count. */
	others?: ResultItem[];
	/** The error to give if there are no items, for example because they ended in another branch. */
	ifNothing?: ErrorEnvelope;
}

export interface ResultOptions extends NoItemsOptions {
	plainResults?: 'wrap' | 'reject' | 'data';
	resultShape?: 'auto' | 'list';
	/** A choice beside the tool's own, such as that of the Toolbox which calls it. */
	resultFields?: ResultFields;
}

/**
 * Whether the last item already includes all the others. ATDF Standard Output runs once for each
 * branch that reaches it, and each of its envelopes includes the earlier ones.
 */
function coversEarlierRuns(results: ResultItem[]): boolean {
	const last = readEnvelope(results.at(-1)?.value)?.envelope;
	if (last?.meta.branches !== results.length) return false;
	return results
		.map(({ value }) => readEnvelope(value))
		.every((read) => read && (read.envelope.status === 'success' || last.status === 'error'));
}

/**
 * Whether an item on another output is a failure. A row that only has `status: "error"` is not: the
 * workflow probably filtered it out on purpose.
 */
function isFailureAside(resultItem: ResultItem, options: JudgeOptions): boolean {
	const { value, error } = resultItem;
	const mayBe = error !== undefined || hasError(value as JsonObject) || readEnvelope(value);
	return Boolean(mayBe) && judge(resultItem, options, false).envelope?.status === 'error';
}

/**
 * Removes secrets and stacks from an error, except from `details.results`, which is the tool's
 * data.
 */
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
	{ results, others = [], ifNothing, ...noItems }: ResultItems,
	tool: Tool,
	secrets: Secrets,
	options: ResultOptions & { isPaged?: boolean },
): Envelope {
	const fields = bothFields(tool.resultFields, options.resultFields);
	const judging = { tool, secrets, fields, rowsAreData: options.plainResults === 'data' };
	const own = coversEarlierRuns(results) ? results.slice(-1) : results;
	const failures = others.filter((resultItem) => isFailureAside(resultItem, judging));
	const verdicts = judgeAll([...own, ...failures], judging);
	const asList = options.resultShape === 'list' || tool.outputSchema?.type === 'array';
	if (verdicts.length === 0) return ifNothing ?? envelopeOfNothing(noItems, tool, options, asList);

	const envelope = combine(verdicts, asList, options.isPaged);
	if (envelope.status === 'error') return withChosenFields(sanitised(envelope, secrets), fields);
	const plain =
		options.plainResults === 'reject' ? own.find(({ value }) => !readEnvelope(value)) : undefined;
	const invalid = (value: unknown, problems: string[]): Envelope =>
		invalidResponse(value, problems, tool.name, secrets, fields);
	if (plain) return invalid(plain.value, envelopeProblems(plain.value));
	const mayBeChosen = verdicts.some((verdict) => verdict.envelope && verdict.read);
	const problems = outputProblems(mayBeChosen ? afterChoosing(tool) : tool, envelope.data);
	return problems.length > 0
		? invalid(envelope.data, problems)
		: withChosenFields(envelope, fields);
}
