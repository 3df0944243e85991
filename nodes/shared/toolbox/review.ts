// Puts a human review node before a tool. As in n8n, the model sends the tool's arguments as `toolParameters`,
// and the review node's own, such as a message for the person, as `hitlParameters`.
import type { INode } from 'n8n-workflow';

import {
	asObject,
	declaredInputs,
	fieldsReadBy,
	fromAiCalls,
	inputsOfCalls,
	misconfigured,
	parseDescription,
	whyItCannotWait,
	type Tool,
} from '../../../core';
import { brokenOffer } from '../call/broken';
import { listingOf } from '../call/listing';
import type { Listing, Offer } from '../call/offer';
import { offerOf, type Runner } from '../call/pipeline';
import type { CallOptions } from '../call/setup';
import { hostZod } from '../host/read/host-modules';
import type { ToolContext } from '../host/read/internals';

/** The keys under which n8n shows a review node the call. */
const SHOWN = ['tool', 'toolParameters'];

function inputsOf(review: INode): Tool {
	const calls = fromAiCalls(review.parameters).filter(({ key }) => !SHOWN.includes(key));
	return parseDescription({ name: 'review', inputSchema: inputsOfCalls(calls).inputSchema });
}

/** The person is asked only about a call that has passed its checks, and is shown the repaired arguments. */
export function reviewed(
	context: ToolContext,
	offer: Offer,
	review: INode,
	options: CallOptions,
): Offer {
	const { name } = offer;
	const own = inputsOf(review);
	const inputs = [...SHOWN, ...declaredInputs(own)];
	if (fieldsReadBy([review])?.some((field) => declaredInputs(own).has(field)) ?? true)
		return brokenOffer({
			name,
			options,
			problem: misconfigured(whyItCannotWait(review, 'sharedItem')),
		});

	const properties = {
		toolParameters: { type: 'object', default: {} },
		hitlParameters: { ...own.inputSchema, default: {} },
	};
	const tool = parseDescription({ name, inputSchema: { type: 'object', properties } });
	const run: Runner = async ({ input, host }) => {
		const given = await offer.call(input.toolParameters, host);
		if (!('deferred' in given)) return given;
		const { reviews, checked } = given.deferred;
		const toolParameters = checked?.values.at(-1) ?? input.toolParameters;
		const shown = { ...asObject(input.hitlParameters), tool: name, toolParameters };
		const asking = {
			nodeName: review.name,
			toolName: name,
			input: shown,
			fields: { without: inputs },
		};
		return { deferred: { ...given.deferred, reviews: [asking, ...reviews] } };
	};
	const listing = (): Listing => {
		const { description, schema } = offer.listing();
		const hitl = listingOf({ name, options: {}, tool: own }).schema;
		const shape = {
			toolParameters: schema.describe('Input parameters for the tool'),
			hitlParameters: hitl.describe('Parameters for the Human-in-the-Loop layer'),
		};
		return { description, schema: hostZod().object(shape) };
	};
	return { ...offer, listing, call: offerOf(context, { name, options, tool }, run).call };
}
