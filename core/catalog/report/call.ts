import type { Envelope } from '../../envelope/envelope';
import { asList, asObject, asText, type JsonObject } from '../../json';

/** One call of a tool. Its names may be the model's own, so `names.ts` checks them for the report. */
export interface StoredCall {
	tool: string;
	/** The error's code, if the call gave one. */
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

/** What an envelope says about its call. */
export function outcomeOf({ status, data, meta }: Envelope): Omit<StoredCall, 'tool'> {
	const isRepaired = asList(meta.repairs).length > 0;
	if (status === 'success') return { isRepaired };
	return { isRepaired, code: data.code, faults: faultsIn(data.code, data.details ?? {}) };
}
