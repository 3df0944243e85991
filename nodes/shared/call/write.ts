// Gives a call's envelope its final form: meta, format, size and n8n's error flag.
import type { RelatedExecution } from 'n8n-workflow';

import {
	byteSize,
	faultIn,
	waiting,
	withMeta,
	writeEnvelope,
	type Envelope,
	type JsonObject,
	type Page,
	type ResultFile,
	type Secrets,
} from '../../../core';
import { misconfiguredBy } from '../errors';
import type { Deferred } from './deferred';
import type { Limits, WrittenEnvelope } from './offer';
import type { CallOptions, Named } from './setup';

export type Concluded =
	| {
			envelope: Envelope;
			subExecution?: RelatedExecution;
			page?: Page;
			files?: ResultFile[];
			startedAt?: number;
			keepsErrorsWhole?: boolean;
			secrets?: Secrets;
	  }
	| { written: WrittenEnvelope };

/** Merges a Toolbox's limits into a tool's options. The Toolbox's format wins, as does the smaller size. */
export function withLimits(options: CallOptions, limits: Limits = {}): CallOptions {
	const sizes = [options.maxBytes, limits.maxBytes].filter(
		(size) => size !== undefined && size > 0,
	);
	return {
		...options,
		errorFormat: limits.errorFormat ?? options.errorFormat,
		flagErrors: limits.flagErrors ?? options.flagErrors,
		maxBytes: sizes.length > 0 ? Math.min(...(sizes as number[])) : undefined,
	};
}

/** Stands in for the envelope of a call that n8n's engine has yet to run. */
export const deferring = (deferred: Deferred): WrittenEnvelope => ({
	json: { ...waiting() },
	deferred,
});

/** The last step of every call, also of one that throws. */
export async function writeCall(
	{ name, options }: Named,
	end: () => Promise<Concluded> | Concluded,
	about: JsonObject = {},
): Promise<WrittenEnvelope> {
	const start = performance.now();
	let concluded: Concluded;
	try {
		concluded = await end();
	} catch (error) {
		concluded = { envelope: misconfiguredBy(error) };
	}
	if ('written' in concluded) return concluded.written;
	const { subExecution, page, files, startedAt, secrets, keepsErrorsWhole } = concluded;
	const envelope = withMeta(concluded.envelope, {
		...about,
		tool: name,
		execution_id: subExecution?.executionId,
		duration_ms: Math.round(startedAt ? Date.now() - startedAt : performance.now() - start),
	});
	const { errorFormat, maxBytes, flagErrors = true } = options;
	const flag =
		flagErrors && envelope.status === 'error'
			? { error: { message: envelope.data.code } }
			: undefined;
	const room = maxBytes && Math.max(1, maxBytes - byteSize(flag));
	return {
		json: writeEnvelope(envelope, { errorFormat, maxBytes: room, page, keepsErrorsWhole }),
		envelope,
		files,
		secrets,
		flag,
		fault: options.showsFaults ? faultIn(envelope) : undefined,
		metadata: subExecution && { subExecution },
	};
}
