// Decides `retryable`. It is true only if a failure may pass and a repeat of the call does nothing twice.
import { effectOf, isIdempotent, type Effect } from '../description/effect';
import type { Tool } from '../description/tool';
import type { Envelope, ErrorData } from '../envelope/envelope';
import {
	asList,
	asObject,
	canonical,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../json';
import { clip } from '../words';
import { temporaryIn, WARNING_MARKS, withoutRepeatAdvice } from './failures/retry';

/** How far a call had come when it failed. */
export interface Progress {
	/**
	 * What a repeat could do twice. `request`: only the request that failed, unless that was turned
	 * away. `unknown`: anything, but no write is known to have ended. `some`: a write has ended.
	 */
	written: 'nothing' | 'request' | 'unknown' | 'some';
	/** One step sent a request for each item, so an item that it turned away can be sent again alone. */
	isPerItem?: boolean;
	failedStep?: string;
	/** The run ended in an error. After Stop and Error that is so, though no step has failed. */
	wasCutShort?: boolean;
	/** The steps that had ended, and may have changed something. */
	endedSteps?: string[];
	/** All that those steps did was to ask a person, as before an approval that was declined. */
	hasOnlyAsked?: boolean;
}

/** The progress of a tool that sends one request for each item, and does nothing else. */
export const ONE_REQUEST: Progress = { written: 'request', isPerItem: true };

const MOST_STEPS = 5;
export const MAY_BE_DONE =
	'The work may have been done, or part of it. Check before you call again.';

export function stepNames(names: string[]): string {
	const shown = names.slice(0, MOST_STEPS).map((name) => `"${clip(name, 60)}"`);
	return shown.join(', ') + (names.length > MOST_STEPS ? ' and more' : '');
}

/** The progress of any call of a tool that reads or is idempotent. Undefined for other tools. */
export function progressOfTool(tool?: Tool, inferred?: Effect): Progress | undefined {
	const isHarmless = tool && ((effectOf(tool) ?? inferred) === 'reads' || isIdempotent(tool));
	return isHarmless ? { written: 'nothing' } : undefined;
}

/** Says to check first, as in `… "Send mail" failed after "Create order" had ended.` */
function warning({ failedStep, endedSteps = [], hasOnlyAsked }: Progress): string {
	if (hasOnlyAsked) return 'Nothing was done, except that a person was asked. Tell the user.';
	const steps = [
		failedStep && `${stepNames([failedStep])} failed`,
		endedSteps.length > 0 && `${stepNames(endedSteps)} had ended`,
	];
	const told = steps.filter(Boolean).join(' after ');
	return told ? `${MAY_BE_DONE} ${told}.` : MAY_BE_DONE;
}

const isSafe = (details: JsonObject, { written }: Progress): boolean =>
	written === 'nothing' || (written === 'request' && temporaryIn(details) === 'turned_away');

/** Whether the failed request may have been carried out all the same. */
const isInDoubt = (details: JsonObject): boolean =>
	temporaryIn(details) !== undefined ||
	(Number(details.http_status) >= 500 && details.retryable !== true);

/** A lasting failure needs the warning too: a model mends its arguments, and calls again. */
function needsWarning(details: JsonObject, progress: Progress): boolean {
	if (isSafe(details, progress) || details.retryable === true) return false;
	if (temporaryIn(details)) return true;
	// The advice in what a step threw, such as another tool's refusal, knows nothing of the steps before it.
	if (progress.wasCutShort && progress.failedStep && progress.endedSteps?.length) return true;
	const hasFailedStep = progress.failedStep ?? progress.wasCutShort ?? 'http_status' in details;
	return (
		!details.solution &&
		(isInDoubt(details) || (progress.written === 'some' && Boolean(hasFailedStep)))
	);
}

function withRetryable(given: JsonObject, progress: Progress, isFinal: boolean): JsonObject {
	const details = isFinal ? omit(given, WARNING_MARKS) : given;
	if (!temporaryIn(details)) return details;
	const retryable = isSafe(details, progress);
	// Once more than this request may have been done, it no longer helps that it was turned away.
	const mark = retryable ? details.temporary : 'cut_off';
	return withoutUndefined({ ...details, retryable, temporary: isFinal ? undefined : mark });
}

function advised(
	{ code, details: given = {} }: ErrorData,
	progress: Progress,
	isFinal: boolean,
): JsonObject {
	// A warning about a lasting failure came from a node that knew which steps had ended. So it is taken back
	// only if this call cannot have written.
	const isOpen = temporaryIn(given) !== undefined || progress.written === 'nothing';
	const details = isOpen ? withoutRepeatAdvice(given) : given;
	const hasResults = asList(details.results).length > 0;
	const ofItem = hasResults && progress.isPerItem ? ONE_REQUEST : progress;
	const listed = asList(details.failures).map((failure) => asObject(asObject(failure).details));
	const isWarned =
		needsWarning(details, progress) ||
		listed.some((each) => isInDoubt(each) && !isSafe(each, ofItem)) ||
		('omitted_failures' in details && progress.written !== 'nothing');
	const own = withoutRepeatAdvice(details).solution;
	const solution = [
		code === 'PARTIAL_FAILURE' && hasResults ? 'Use the results.' : own,
		warning(progress),
	];
	const failures = asList(details.failures).map((failure) =>
		isObject(failure) && isObject(failure.details)
			? { ...failure, details: withRetryable(failure.details, ofItem, isFinal) }
			: failure,
	);
	return withoutUndefined({
		...withRetryable(details, progress, isFinal),
		...(isWarned && { solution: solution.filter(Boolean).join(' ') }),
		...(isWarned && !isFinal && { warned: true, own_solution: own }),
		...(failures.length > 0 && { failures }),
	});
}

/** Whether `withRepeatAdvice` can change an envelope. It spares other envelopes a look at the log. */
export function dependsOnProgress({ status, data }: Envelope): boolean {
	if (status !== 'error') return false;
	const { details = {} } = data;
	return !details.solution || ['temporary', 'warned', 'failures'].some((key) => key in details);
}

/**
 * Gives an error its `retryable`, and says to check first where work may have been done. An author's
 * own `retryable` stays. Unless `isFinal`, the details keep their marks, so that the tool that
 * called this sub-workflow can decide again.
 */
export function withRepeatAdvice<T extends Envelope>(
	envelope: T,
	progress: Progress,
	isFinal = true,
): T {
	if (envelope.status !== 'error') return envelope;
	const { details: given = {}, ...data } = envelope.data;
	const details = advised(envelope.data, progress, isFinal);
	if (canonical(details) === canonical(given)) return envelope;
	return { ...envelope, data: Object.keys(details).length > 0 ? { ...data, details } : data };
}
