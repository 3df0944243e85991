// The reverse of `combine`: splits an envelope into the verdicts that it was made of.
import { errorEnvelope, type Envelope, type ErrorData } from '../envelope/envelope';
import { asList, asObject, omit, type JsonObject } from '../json';
import type { Verdict } from './failures/verdict';

const UNLISTED: ErrorData = { code: 'TOOL_EXECUTION_FAILED', message: 'An item failed.' };

function failuresIn({ failures, failed = 1 }: JsonObject): Verdict[] {
	const listed = asList(failures).map((entry) => omit(asObject(entry), ['index']));
	return Array.from({ length: Number(failed) }, (_, index) => ({
		envelope: errorEnvelope({ ...UNLISTED, ...listed[index] }),
	}));
}

/** `wasList` says that `combine` made the envelope of several verdicts, or of one with `asList`. */
export function verdictsIn(envelope: Envelope, wasList: boolean): Verdict[] {
	const results = (list: unknown): Verdict[] => asList(list).map((data) => ({ data }));
	if (envelope.status === 'success') return wasList ? results(envelope.data.items) : [{ envelope }];
	const { details = {} } = envelope.data;
	if (!wasList || !('failures' in details)) return [{ envelope }];
	return [...results(details.results), ...failuresIn(details)];
}
