// Carries a call's repairs from ATDF Validate to ATDF Standard Output, past the nodes between them.
import type { IExecuteFunctions } from 'n8n-workflow';

const KEY = 'atdfRepairs';

export function noteRepairs(context: IExecuteFunctions, repairs: string[]): void {
	context.getContext('flow')[KEY] = repairs;
}

export function notedRepairs(context: IExecuteFunctions): string[] | undefined {
	const repairs = context.getContext('flow')[KEY] as string[] | undefined;
	return repairs?.length ? repairs : undefined;
}
