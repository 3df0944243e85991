// A job goes on after its call has answered. If nobody fetches its result, only its own execution knows
// that it failed.
import { readEnvelope } from '../../envelope/read';
import { asList, asObject, asText, getOwn, type JsonObject } from '../../json';
import { FAILED, outcomeOf, UNFINISHED, type StoredCall } from './call';
import { itemsOf } from './runs';

/** Give it the calls with the newest first, so that a fetch comes before the call that started the job. */
export class Jobs {
	private readonly fetched = new Set<string>();

	/** The ID of the job's execution, if this call started a job whose result nobody has got. */
	leftBy({ subExecutionId: id, code }: StoredCall, isFetch: boolean): string | undefined {
		if (id === undefined) return undefined;
		if (!isFetch) return !this.fetched.delete(id) && code === UNFINISHED ? id : undefined;
		if (code !== UNFINISHED) this.fetched.add(id);
		return undefined;
	}
}

/** The code with which a job's execution failed, by an error or by answering with one. */
export function failureOfJob({ status, data }: JsonObject): string | undefined {
	if (['error', 'crashed', 'canceled'].includes(String(status))) return FAILED.code;
	if (status !== 'success') return undefined;
	const { runData, lastNodeExecuted } = asObject(asObject(data).resultData);
	const run = asList(getOwn(asObject(runData), asText(lastNodeExecuted) ?? '')).at(-1);
	const envelope = readEnvelope(itemsOf(asObject(run).data, 'main')[0])?.envelope;
	return envelope && outcomeOf(envelope).code;
}
