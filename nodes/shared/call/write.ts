// Gives a call's envelope its final form: meta, format, size and n8n's error flag.
import type { RelatedExecution } from 'n8n-workflow';

import {
	bothFields,
	byteSize,
	faultIn,
	withMeta,
	writeEnvelope,
	type Envelope,
	type JsonObject,
	type Page,
	type ResultFile,
	type Secrets,
} from '../../../core';
import type { CallHost, WrittenEnvelope } from './offer';
import type { Named } from './setup';

export interface Concluded {
	envelope: Envelope;
	subExecution?: RelatedExecution;
	page?: Page;
	files?: ResultFile[];
	keepsErrorsWhole?: boolean;
	secrets?: Secrets;
	unchosen?: WrittenEnvelope['unchosen'];
}

/** Merges a host's limits into a tool's options. The host's format wins, as does the smaller size. */
export function namedFor({ name, options }: Named, { limits = {} }: CallHost = {}): Named {
	const sizes = [options.maxBytes ?? 0, limits.maxBytes ?? 0].filter((size) => size > 0);
	const merged = {
		errorFormat: limits.errorFormat ?? options.errorFormat,
		flagErrors: limits.flagErrors ?? options.flagErrors,
		maxBytes: sizes.length > 0 ? Math.min(...sizes) : undefined,
		resultFields: bothFields(options.resultFields, limits.resultFields),
	};
	return { name, options: { ...options, ...merged } };
}

/** The last step of every call. `about` goes into `meta`. */
export function writeCall(
	{ name, options }: Named,
	concluded: Concluded,
	about: JsonObject = {},
	startedAt = Date.now(),
): WrittenEnvelope {
	const { subExecution, page, files, secrets, keepsErrorsWhole, unchosen } = concluded;
	const envelope = withMeta(concluded.envelope, {
		...about,
		tool: name,
		execution_id: subExecution?.executionId,
		duration_ms: Math.max(0, Date.now() - startedAt),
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
		unchosen,
		files,
		secrets,
		flag,
		fault: options.showsFaults ? faultIn(envelope) : undefined,
		metadata: subExecution && { subExecution },
	};
}
