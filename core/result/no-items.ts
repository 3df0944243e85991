// What it means when a tool gives no items. A search has then found nothing, but a booking has not been made.
import type { Tool } from '../description/tool';
import { emptyResponse } from '../envelope/built-in-errors';
import {
	errorEnvelope,
	successEnvelope,
	type Envelope,
	type ErrorEnvelope,
} from '../envelope/envelope';
import { outputProblems } from './check';
import { declaredForNothing } from './failures/declared';
import { stepNames } from './repeat';

/** Where the items of a sub-workflow ran out. `ended` and `skipped` name only steps that may write. */
export interface RanOut {
	/** `unmatched`: a Switch dropped an item. `unconfirmed`: a write gave no item, so it may have done nothing. */
	cause: 'empty' | 'unmatched' | 'unconfirmed';
	at: string;
	ended: string[];
	skipped: string[];
	/** An ATDF Standard Output that did not run would have answered with a list. */
	endsInList?: boolean;
}

export interface NoItems {
	/** It is `unknown` for a sub-workflow that may write and has left no log, and unset for a tool without steps. */
	ranOut?: RanOut | 'unknown';
	/** There are no items because the tool gave an empty text. */
	isEmptyText?: boolean;
}

export interface NoItemsOptions {
	/** A result without items is a success, as for a search that finds nothing. With `afterReading`, only if no write ran. */
	nothingIsSuccess?: boolean | 'afterReading';
}

const CAUSES = {
	empty: (step: string) => `Its items ran out at ${step}.`,
	unmatched: (step: string) => `${step} has no branch for these arguments.`,
	unconfirmed: (step: string) => `${step} gave no item, so it may have changed nothing.`,
};

function whatWasDone({ cause, ended, skipped }: RanOut): string {
	const isPartly = skipped.some((name) => ended.includes(name));
	const undone =
		skipped.length > 0 && `${stepNames(skipped)} did not run${isPartly ? ' for every item' : ''}.`;
	const said =
		ended.length > 0
			? [`${stepNames(ended)} ran.`, undone, 'Check what was done before you call again.']
			: [
					cause === 'unconfirmed' ? 'Do not assume that it was done.' : 'Nothing was done.',
					undone,
					'Check the arguments.',
				];
	return said.filter(Boolean).join(' ');
}

const unfinished = (ranOut: RanOut): ErrorEnvelope =>
	errorEnvelope({
		code: 'EMPTY_TOOL_RESPONSE',
		message: `The tool ended without a result. ${CAUSES[ranOut.cause](stepNames([ranOut.at]))}`,
		details: { solution: whatWasDone(ranOut) },
	});

/** The author's advice is for a search that found nothing, and knows of no write before it. */
function withEnded({ data }: ErrorEnvelope, ranOut?: RanOut): ErrorEnvelope {
	if (!ranOut?.ended.length) return errorEnvelope(data);
	const solution = [data.details?.solution, whatWasDone(ranOut)].filter(Boolean).join(' ');
	return errorEnvelope({ ...data, details: { ...data.details, solution } });
}

export function envelopeOfNothing(
	{ ranOut, isEmptyText }: NoItems,
	tool: Tool,
	{ nothingIsSuccess }: NoItemsOptions,
	asList: boolean,
): Envelope {
	const declared = declaredForNothing(tool);
	if (ranOut === 'unknown') return declared ?? emptyResponse();
	if (declared && ranOut?.cause !== 'unmatched') return withEnded(declared, ranOut);
	if (ranOut && (ranOut.cause !== 'empty' || ranOut.skipped.length > 0)) return unfinished(ranOut);

	const ended = ranOut?.ended.length ? ranOut.ended : undefined;
	if (asList) return successEnvelope([], { steps_run: ended });
	const envelope = successEnvelope(isEmptyText ? '' : [], { steps_run: ended });
	const isWanted =
		ranOut?.endsInList || (nothingIsSuccess === 'afterReading' ? !ended : nothingIsSuccess);
	if (isWanted && outputProblems(tool, envelope.data).length === 0) return envelope;
	return ranOut && ended ? unfinished(ranOut) : emptyResponse();
}
