// A sub-workflow's trigger that lists fields makes a new item, with an `index` and with exactly those fields.
import type { IRunExecutionData } from 'n8n-workflow';

/** The only fields that the trigger lets through, or undefined when it takes all data. */
export function keptByTrigger(execution: IRunExecutionData | undefined): string[] | undefined {
	const runs = Object.values(execution?.resultData.runData ?? {}).flat();
	const item = runs.find(({ source }) => !source.some(Boolean))?.data?.main?.[0]?.[0];
	return item && 'index' in item ? Object.keys(item.json) : undefined;
}
