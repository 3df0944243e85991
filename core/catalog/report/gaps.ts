// Says why a report may have too few calls: n8n did not save them, has deleted them or hides them.
import { asObject, type JsonObject } from '../../json';
import { count } from '../../words';

/** The settings of an n8n instance that decide which executions it stores, and for how long. */
export interface Retention {
	saveDataOnSuccess: string;
	saveDataOnError: string;
	pruneData: boolean;
	/** In hours. */
	pruneDataMaxAge: number;
	/** For all workflows together. 0 is no limit. */
	pruneDataMaxCount: number;
}

const HOUR_MS = 3_600_000;

const SAVED = [
	['successful', 'saveDataSuccessExecution', 'saveDataOnSuccess'],
	['failed', 'saveDataErrorExecution', 'saveDataOnError'],
] as const;

/** A sentence for each kind of execution that is not saved. A workflow's setting overrules n8n's. */
export function notSaved({ settings }: JsonObject, retention: Retention): string[] {
	return SAVED.flatMap(([kind, ofWorkflow, ofInstance]) => {
		const own = asObject(settings)[ofWorkflow] ?? 'DEFAULT';
		if ((own === 'DEFAULT' ? retention[ofInstance] : own) === 'all') return [];
		const who = own === 'DEFAULT' ? 'By default, this n8n' : 'This workflow';
		return `${who} does not save ${kind} executions, so their calls are missing. In the workflow's settings, set "Save ${kind} production executions" to Save.`;
	});
}

/** Whether n8n's limits may have reached back to `start`. IDs count up, so `latestId` tells how many ran. */
export function mayBePruned(retention: Retention, start: number, latestId: number): boolean {
	const { pruneData, pruneDataMaxAge, pruneDataMaxCount } = retention;
	// n8n deletes once an hour, so a period as long as its limit is still whole.
	const isTooOld = start < Date.now() - (pruneDataMaxAge + 1) * HOUR_MS;
	return pruneData && (isTooOld || (pruneDataMaxCount > 0 && latestId > pruneDataMaxCount));
}

/** The sentence for a period that starts before the oldest execution that n8n has kept. */
export function prunedBefore(oldest: number | undefined): string {
	const day = oldest && `${new Date(oldest).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
	return `n8n deletes old executions, so calls ${day ? `before ${day}` : 'of this period'} may be missing.`;
}

export function isUnreadable({ data, dataTooLargeToDisplay, status }: JsonObject): boolean {
	const { redactionInfo, resultData } = asObject(data);
	const isRedacted = asObject(redactionInfo).isRedacted === true;
	return isRedacted || dataTooLargeToDisplay === true || status === 'crashed' || !resultData;
}

export const unreadable = (amount: number): string =>
	`The calls of ${count(amount, 'execution')} are missing, because n8n's copy is redacted, too large to read or lost in a crash.`;
