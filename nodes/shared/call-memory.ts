// What ATDF Validate knows of a call and ATDF Standard Output needs, past the nodes between them.
import type { IExecuteFunctions } from 'n8n-workflow';

import type { Secrets } from '../../core';

interface CallMemory {
	repairs?: string[];
	secrets?: Secrets;
}

/** By an object that lives as long as the execution. Unlike that object, this is never stored with it. */
const calls = new WeakMap<object, CallMemory>();

export function rememberCall(context: IExecuteFunctions, call: CallMemory): void {
	calls.set(context.getContext('flow'), call);
}

export function recallCall(context: IExecuteFunctions): CallMemory {
	return calls.get(context.getContext('flow')) ?? {};
}
