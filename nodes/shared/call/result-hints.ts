// What Execute step says about the result of its call.
import type { NodeExecutionHint } from 'n8n-workflow';

import { byteSize, count, didYouMean, listSome, pathsOfData, unmatchedPaths } from '../../../core';
import { foldedText, warning } from '../hints';
import type { ToolContext } from '../host/read/internals';
import { callNow, type Offer, type WrittenEnvelope } from './offer';

export function resultHints(
	{ json, envelope, unchosen }: WrittenEnvelope,
	place: string,
): NodeExecutionHint[] {
	if (envelope?.status !== 'success' || !unchosen) return [];
	const { envelope: whole, choices } = unchosen();
	const [left, all] = [pathsOfData(envelope.data), pathsOfData(whole.data)];
	if (all.length === 0) return [];
	const unmatched = unmatchedPaths(whole.data, choices).map(
		(path) =>
			`This result has no field "${path}", so that path keeps or hides nothing in it.${didYouMean(path, all)}`,
	);
	const isCut = json.data !== envelope.data && 'truncated' in Object(json.meta);
	const cut = `The result was cut to fit Max Bytes. To fit more of it, keep fewer fields, under ${place}.`;
	const size = `${byteSize(json).toLocaleString('en')} bytes`;
	const share = left.length < all.length ? `${left.length} of the result's ` : '';
	return [
		...[...unmatched, ...(isCut ? [cut] : [])].map(warning),
		...foldedText(
			`The model reads ${size}, with ${share}${count(all.length, 'field')}`,
			`To keep or hide some of these, copy them to ${place}.`,
			listSome(all, 4000),
		),
	];
}

/**
 * n8n takes a run's hints when its output is logged, so they are added inside the call. `place` names the part
 * of the node's form where fields are chosen.
 */
export const withResultHints = (
	context: ToolContext,
	offer: Offer,
	place: string,
): Pick<Offer, 'call'> => ({
	async call(args, host) {
		const written = await callNow(offer, args, host);
		context.addExecutionHints(...resultHints(written, place));
		return written;
	},
});
