// Puts one inner tool behind the call pipeline.
import type { z } from 'zod';

import {
	annotationsOf,
	asOneText,
	disagreements,
	handOver,
	kindOf,
	misconfigured,
	refusedByTool,
	toolOfSchema,
	type Effect,
	type JsonObject,
} from '../../core';
import { brokenOffer } from '../shared/call/broken';
import { deadlineIn } from '../shared/call/deadline';
import type { Listing, Offer } from '../shared/call/offer';
import { offerOf, type Result, type Runner } from '../shared/call/pipeline';
import type { CallOptions } from '../shared/call/setup';
import { withLimits } from '../shared/call/write';
import { misconfiguredBy } from '../shared/errors';
import type { ToolContext } from '../shared/host/read/internals';
import { descriptionOf, type Description } from './descriptions';
import { invokeInner, type Inner, type InnerCall } from './runners';
import type { Settings } from './settings';

interface Wrapping {
	context: ToolContext;
	inner: Inner;
	options: CallOptions;
}

/** LangChain's simplest tool takes one optional text, with a schema that turns `{ input }` into it. */
function takesOneText({ tool }: Inner): boolean {
	const { _def } = Object(tool.schema) as {
		_def?: { effect?: unknown; schema?: { shape?: object } };
	};
	return Boolean(_def?.effect) && Object.keys(_def?.schema?.shape ?? {}).join() === 'input';
}

const inferred = ({ node }: Inner): Effect | undefined => kindOf(node).effect?.(node);

/** The tool's own check may ask for more than its JSON Schema says, and would throw. */
async function runChecked(inner: Inner, call: InnerCall): Promise<Result> {
	const { error } =
		(inner.tool.schema as Partial<z.ZodTypeAny> | undefined)?.safeParse?.(call.input) ?? {};
	return error ? { failure: refusedByTool(error.issues) } : await invokeInner(inner, call);
}

/** Offers a tool that has no ATDF under its own schema, which is converted only when it is called. */
function withOwnSchema({ context, inner, options }: Wrapping): Offer {
	const { name, description, schema } = inner.tool;
	const run: Runner = async (request) => await runChecked(inner, request);
	const checked = (): Offer =>
		offerOf(
			context,
			{ name, options, inferredEffect: inferred(inner), tool: toolOfSchema(name, schema) },
			run,
		);
	const listing = (): Listing => ({ description, schema }) as Listing;
	const annotations = (): JsonObject => {
		const effect = inferred(inner);
		return effect ? annotationsOf(effect) : {};
	};
	return {
		name,
		listing,
		annotations,
		call: async (args, limits) => await checked().call(args, limits),
	};
}

function withDescription({ context, inner, options }: Wrapping, description: Description): Offer {
	const { name, schema } = inner.tool;
	const own = takesOneText(inner) ? undefined : toolOfSchema(name, schema);
	const reasons = own ? disagreements(description.tool, own) : [];
	if (reasons.length > 0)
		return brokenOffer({ name, options, problem: misconfigured(reasons.join(' ')) });
	const run: Runner = async ({ input, ...request }) =>
		await runChecked(inner, { ...request, input: own ? handOver(own, input) : asOneText(input) });
	const keepsTime = inner.offer !== undefined;
	return offerOf(
		context,
		{ name, options, keepsTime, inferredEffect: inferred(inner), ...description },
		run,
	);
}

/** An ATDF node checks its own calls, keeps the time and writes its own envelope. */
function passedThrough({ options }: Wrapping, offer: Offer): Offer {
	return {
		...offer,
		call: async (args, outer) =>
			await offer.call(args, {
				...withLimits(options, outer),
				takesFiles: outer?.takesFiles,
				until: deadlineIn(options.timeout, outer?.until),
			}),
	};
}

export function wrap(context: ToolContext, inner: Inner, settings: Settings): Offer {
	const { options, fault } = settings;
	const wrapping = { context, inner, options };
	try {
		if (fault) throw fault;
		const description = descriptionOf(inner, settings);
		if (description) return withDescription(wrapping, description);
		return inner.offer ? passedThrough(wrapping, inner.offer) : withOwnSchema(wrapping);
	} catch (error) {
		return brokenOffer({ name: inner.tool.name, options, problem: misconfiguredBy(error) });
	}
}
