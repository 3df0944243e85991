// Says why a report may have too few calls: n8n did not save them, has deleted them or hides them.
import { asList, asObject, type JsonObject } from '../../json';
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

/** n8n's limits have deleted no execution that started after `time` and has an ID above `id`. */
export interface Kept {
	time: number;
	id: number;
}

/**
 * An execution beyond these bounds proves nothing about its neighbours, because n8n spares those that
 * have a rating or a tag. IDs count up, so `latestId` tells how many ran.
 */
export function surelyKept(retention: Retention, latestId: number): Kept {
	const { pruneData, pruneDataMaxAge, pruneDataMaxCount } = retention;
	if (!pruneData) return { time: 0, id: 0 };
	return {
		// n8n deletes once an hour, so a period as long as its limit is still whole.
		time: Date.now() - (pruneDataMaxAge + 1) * HOUR_MS,
		id: pruneDataMaxCount > 0 ? Math.max(0, latestId - pruneDataMaxCount) : 0,
	};
}

/** The sentence for a period that starts before the oldest execution that n8n has kept. */
export function prunedBefore(oldest: number | undefined): string {
	const day = oldest && `${new Date(oldest).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
	return `n8n deletes old executions, so calls ${day ? `before ${day}` : 'of this period'} may be missing.`;
}

function isUnreadable({ data, dataTooLargeToDisplay, status }: JsonObject): boolean {
	const { redactionInfo, resultData } = asObject(data);
	const isRedacted = asObject(redactionInfo).isRedacted === true;
	return isRedacted || dataTooLargeToDisplay === true || status === 'crashed' || !resultData;
}

/** The runs of all nodes in an execution's data. */
export const allRunsIn = (data: unknown): JsonObject[] =>
	Object.values(asObject(asObject(asObject(data).resultData).runData))
		.flatMap(asList)
		.map(asObject);

/**
 * Whether an execution ended before its trigger gave anything. When n8n refuses to start one, it stores a
 * failed run of the node whose credential is missing, though nothing called that node.
 */
const neverStarted = ({ data, status }: JsonObject): boolean =>
	(status === 'error' || status === 'canceled') && !allRunsIn(data).some((run) => run.data);

export function gapOf(execution: JsonObject): keyof typeof GAPS | undefined {
	if (isUnreadable(execution)) return 'unreadable';
	return neverStarted(execution) ? 'neverStarted' : undefined;
}

/** Why calls can be missing from executions that n8n has, as a sentence about that many. */
export const GAPS = {
	unreadable: (amount: number): string =>
		`The calls of ${count(amount, 'execution')} are missing, because n8n's copy is redacted, too large to read or lost in a crash.`,
	neverStarted: (amount: number): string =>
		`The calls of ${count(amount, 'execution')} are missing, because n8n refused or stopped the start, as it does when a credential is missing or not shared.`,
	job: (amount: number): string =>
		`Nobody fetched the result of ${count(amount, 'job')}, which may have failed. To tell, n8n has to save the sub-workflow's executions, and the API key needs the scope execution:read.`,
};
