// Puts one inner tool behind the call pipeline.
import type { z } from 'zod';

import {
	annotationsOf,
	asObject,
	bothFields,
	effectOf,
	firstError,
	isObject,
	kindOf,
	LACKS_CLAIM,
	misconfigured,
	readText,
	refusalBy,
	refusedByTool,
	SAFE_KEY,
	toolOfSchema,
	whyItCannotWait,
	type Effect,
	type ErrorEnvelope,
	type Held,
	type JsonObject,
	type ResultFields,
	type Tool,
} from '../../../core';
import { brokenOffer } from '../call/broken';
import { deadlineIn } from '../call/deadline';
import { callNow, type Listing, type Offer } from '../call/offer';
import { offerOf, type Runner } from '../call/pipeline';
import type { CallOptions } from '../call/setup';
import { namedFor } from '../call/write';
import { misconfiguredBy } from '../errors';
import { hostZod } from '../host/read/host-modules';
import type { ToolContext } from '../host/read/internals';
import { reviewed } from './review';
import type { Inner, InnerCall } from './run/inner';
import { choosePath } from './run/path';
import { wayOf, withRows } from './run/runners';

interface Wrapping {
	context: ToolContext;
	inner: Inner;
	options: CallOptions;
}

const inferred = ({ node, offer }: Inner): Effect | undefined =>
	offer ? offer.effect : kindOf(node).effect?.(node);

/** `resultFields` are for an ATDF node, which has to choose them before it cuts its result. */
async function run(
	{ inner, options }: Wrapping,
	call: InnerCall,
	resultFields?: ResultFields,
): ReturnType<Runner> {
	const { tool, node, offer } = inner;
	// The tool's own check may ask for more than its JSON Schema says, and would throw.
	const { error } =
		(tool.schema as Partial<z.ZodTypeAny> | undefined)?.safeParse?.(call.input) ?? {};
	if (error) return { failure: refusedByTool(error.issues) };
	const { step, failure } = choosePath(inner, call);
	if (step) return { step: offer ? { ...step, limits: { resultFields } } : step };
	if (failure) return { failure };
	if (!offer) return withRows(await wayOf(node).invoke(inner, call), node, options);
	const { json, files, unchosen } = await callNow(offer, call.input, {
		limits: { until: call.until, resultFields },
		takesFiles: true,
	});
	return { ...readText(json), files, unchosen };
}

/** Offers a tool that has no ATDF under its own schema, which is converted only when it is called. */
function withOwnSchema(wrapping: Wrapping): Offer {
	const { context, inner, options } = wrapping;
	const { name, description, schema } = inner.tool;
	const runner: Runner = async (request) => await run(wrapping, request);
	const checked = (): Offer =>
		offerOf(
			context,
			{
				name,
				options,
				node: inner.node,
				inferredEffect: inferred(inner),
				tool: toolOfSchema(name, schema),
			},
			runner,
		);
	const keys = Object.keys(Object(schema).shape ?? {});
	const hasUnsafeKey = options.listsSafeNames && !keys.every((key) => SAFE_KEY.test(key));
	// An older n8n has a second zod for LangChain's own tools, and lists no inputs for a schema made with that.
	const isForeign = Object(schema)._def?.typeName && !(schema instanceof hostZod().ZodType);
	const listing = (): Listing =>
		({ schema, ...((hasUnsafeKey || isForeign) && checked().listing()), description }) as Listing;
	const annotations = (): JsonObject => {
		const effect = inferred(inner);
		return effect ? annotationsOf(effect) : {};
	};
	return {
		name,
		listing,
		annotations,
		call: async (args, host) => await checked().call(args, host),
	};
}

function withDescription(wrapping: Wrapping, tool: Tool, { source, fixed, toNode }: Held): Offer {
	const { context, inner, options } = wrapping;
	const needsAllFields = tool.outputSchema ?? tool.failures.some(({ when }) => when?.field);
	const fields = needsAllFields ? undefined : bothFields(tool.resultFields, options.resultFields);
	const runner: Runner = async ({ input, ...request }) =>
		await run(wrapping, { ...request, input: toNode?.(input) ?? input }, fields);
	const keepsTime = inner.offer !== undefined;
	const setup = { name: inner.tool.name, options, tool, source, fixedInputs: fixed, keepsTime };
	return offerOf(context, { ...setup, node: inner.node, inferredEffect: inferred(inner) }, runner);
}

/** An ATDF node checks its own calls, keeps the time and writes its own envelope. */
function passedThrough({ inner, options }: Wrapping, offer: Offer): Offer {
	const call: Offer['call'] = async (args, outer) => {
		const named = namedFor({ name: offer.name, options }, outer);
		const { errorFormat, flagErrors, maxBytes, resultFields } = named.options;
		const limits = { errorFormat, flagErrors, maxBytes, resultFields };
		const until = deadlineIn(options.timeout, outer?.limits?.until);
		// Arguments that are no object cannot be sent through the engine. The node refuses or repairs them.
		const { step, failure } = choosePath(inner, {
			input: asObject(args),
			until,
			host: { canDefer: outer?.canDefer && isObject(args) },
		});
		if (step) return { deferred: { named, reviews: [], step: { ...step, limits } } };
		if (failure) return await brokenOffer({ ...named, problem: failure }).call(args);
		return await offer.call(args, { limits: { ...limits, until }, takesFiles: outer?.takesFiles });
	};
	return { ...offer, resultFields: bothFields(offer.resultFields, options.resultFields), call };
}

function checkedOffer(wrapping: Wrapping, held: Held): Offer {
	const { offer } = wrapping.inner;
	if (held.tool) return withDescription(wrapping, held.tool, held);
	return offer ? passedThrough(wrapping, offer) : withOwnSchema(wrapping);
}

function offerFor(wrapping: Wrapping, held: Held): Offer {
	const { context, inner, options } = wrapping;
	const broken = (problem: ErrorEnvelope): Offer =>
		brokenOffer({ name: inner.tool.name, options, problem });
	const obstacle = inner.obstacle ?? (options.timeout ? 'timeout' : undefined);
	if (inner.waiting && obstacle)
		return broken(misconfigured(whyItCannotWait(inner.waiting, obstacle)));
	const problem = firstError(held.problems);
	if (problem) return broken(refusalBy(problem));
	try {
		const offer = checkedOffer(wrapping, held);
		return inner.reviews.reduce((each, review) => reviewed(context, each, review, options), offer);
	} catch (error) {
		return broken(misconfiguredBy(error));
	}
}

export function wrap(context: ToolContext, inner: Inner, options: CallOptions, held: Held): Offer {
	return {
		...offerFor({ context, inner, options: { ...options, resultFields: held.resultFields } }, held),
		origin: inner.offer?.origin ?? inner.node,
		goesWith: inner.offer?.goesWith,
		effect: (held.tool && effectOf(held.tool)) ?? inferred(inner),
		lacksClaim: inner.offer?.lacksClaim || held.problems.some(({ rule }) => rule === LACKS_CLAIM),
	};
}
