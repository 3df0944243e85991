// Decides `retryable`. It is true only if a failure may pass and a repeat of the call does nothing twice.
import { effectOf, isIdempotent, type Effect } from '../description/effect';
import type { Tool } from '../description/tool';
import { MAY_BE_DONE, readSolution } from '../envelope/built-in-errors';
import type { Envelope } from '../envelope/envelope';
import { asList, asObject, canonical, isObject, withoutUndefined, type JsonObject } from '../json';
import { clip } from '../words';
import { temporaryIn, withoutRepeatAdvice } from './failures/retry';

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
}

/** The progress of a tool that sends one request for each item, and does nothing else. */
export const ONE_REQUEST: Progress = { written: 'request', isPerItem: true };

const MOST_STEPS = 5;

/** The progress of any call of a tool that reads or is idempotent. Undefined for other tools. */
export function progressOfTool(tool?: Tool, inferred?: Effect): Progress | undefined {
	const isHarmless = tool && ((effectOf(tool) ?? inferred) === 'reads' || isIdempotent(tool));
	return isHarmless ? { written: 'nothing' } : undefined;
}

/** Says to check first, as in `… "Send mail" failed after "Create order" had ended.` */
function warning({ failedStep, endedSteps = [] }: Progress): string {
	const quoted = (name: string): string => `"${clip(name, 60)}"`;
	const more = endedSteps.length > MOST_STEPS ? ' and more' : '';
	const names = endedSteps.slice(0, MOST_STEPS).map(quoted).join(', ');
	const steps = [
		failedStep && `${quoted(failedStep)} failed`,
		names && `${names}${more} had ended`,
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
	const hasFailedStep = progress.failedStep ?? progress.wasCutShort ?? 'http_status' in details;
	return (
		!details.solution &&
		(isInDoubt(details) || (progress.written === 'some' && Boolean(hasFailedStep)))
	);
}

function withRetryable(details: JsonObject, progress: Progress, isFinal: boolean): JsonObject {
	if (!temporaryIn(details)) return details;
	const retryable = isSafe(details, progress);
	// Once more than this request may have been done, it no longer helps that it was turned away.
	const mark = retryable ? details.temporary : 'cut_off';
	return withoutUndefined({ ...details, retryable, temporary: isFinal ? undefined : mark });
}

function advised(given: JsonObject, progress: Progress, isFinal: boolean): JsonObject {
	// "The work may have been done" without `temporary` is another tool's last word, and that tool knew which of
	// its steps had ended. So it is taken back only if this call cannot have written.
	const isOpen = temporaryIn(given) !== undefined || progress.written === 'nothing';
	const details = isOpen ? withoutRepeatAdvice(given) : given;
	const hasResults = asList(details.results).length > 0;
	const ofItem = hasResults && progress.isPerItem ? ONE_REQUEST : progress;
	const listed = asList(details.failures).map((failure) => asObject(asObject(failure).details));
	const isWarned =
		needsWarning(details, progress) ||
		listed.some((each) => isInDoubt(each) && !isSafe(each, ofItem)) ||
		('omitted_failures' in details && progress.written !== 'nothing');
	const { own, advisesRepeat } = readSolution(details.solution);
	const solution = [advisesRepeat ? 'Use the results.' : own, warning(progress)];
	const failures = asList(details.failures).map((failure) =>
		isObject(failure) && isObject(failure.details)
			? { ...failure, details: withRetryable(failure.details, ofItem, isFinal) }
			: failure,
	);
	return withoutUndefined({
		...withRetryable(details, progress, isFinal),
		...(isWarned && { solution: solution.filter(Boolean).join(' ') }),
		...(failures.length > 0 && { failures }),
	});
}

/** Whether `withRepeatAdvice` can change an envelope. It spares other envelopes a look at the log. */
export function dependsOnProgress({ status, data }: Envelope): boolean {
	if (status !== 'error') return false;
	const details = withoutRepeatAdvice(data.details);
	return !details.solution || 'temporary' in details || 'failures' in details;
}

/**
 * Gives an error its `retryable`, and says to check first where work may have been done. An author's
 * own `retryable` stays. Unless `isFinal`, `details.temporary` is kept, so that the tool that called
 * this sub-workflow can decide again.
 */
export function withRepeatAdvice<T extends Envelope>(
	envelope: T,
	progress: Progress,
	isFinal = true,
): T {
	if (envelope.status !== 'error') return envelope;
	const { details: given = {}, ...data } = envelope.data;
	const details = advised(given, progress, isFinal);
	if (canonical(details) === canonical(given)) return envelope;
	return { ...envelope, data: Object.keys(details).length > 0 ? { ...data, details } : data };
}
