// What `tools/call` answers.
import type { IExecuteFunctions } from 'n8n-workflow';

import {
	asObject,
	asText,
	clip,
	toolNotFound,
	toolNotFoundAmong,
	traitsOf,
	type JsonObject,
	type Traits,
} from '../../../core';
import { offerToolbox, SEARCH_NAMES } from '../../shared/toolbox/offers';
import { brokenOffer, offerNamed } from '../../shared/call/broken';
import { Caller } from '../../shared/call/caller';
import { callNow, type WrittenEnvelope } from '../../shared/call/offer';
import { rawParameter } from '../../shared/parameters';
import type { CallToolResult, ContentBlock } from '../libraries';
import { fileBlocks } from './files';

interface ToolCall {
	name: string;
	args: JsonObject;
	user?: JsonObject;
	/** The time by which the tool has to answer. */
	until: number;
}

/** A call that has its answer. `result` is text if no tool has that name. */
export interface ServedCall extends ToolCall {
	result: CallToolResult | string;
	written: WrittenEnvelope;
	milliseconds: number;
}

const LISTED_OMISSIONS = 3;

function withOmissions(json: JsonObject, omitted: string[]): JsonObject {
	if (omitted.length === 0) return json;
	const meta = asObject(json.meta);
	const omitted_files = Number(meta.omitted_files ?? 0) + omitted.length;
	const omitted_because = omitted.slice(0, LISTED_OMISSIONS).join(' ');
	return { ...json, meta: { ...meta, omitted_files, omitted_because } };
}

interface Delivery {
	files?: ContentBlock[];
	isError?: boolean;
	isStructured?: boolean;
}

/** An envelope and its files as the protocol's result. */
export function toolResult(
	json: JsonObject,
	{ files = [], isError = json.status === 'error', isStructured }: Delivery = {},
): CallToolResult {
	const content = [{ type: 'text', text: JSON.stringify(json) } as const, ...files];
	if (isError) return { content, isError };
	return isStructured ? { content, structuredContent: json } : { content };
}

/**
 * Some clients give a model `structuredContent` beside the text, and some drop the files for it, but an
 * `outputSchema` promises it. Clients repeat a call that is flagged, which would start a job twice.
 */
function deliveryOf(
	{ answersOnce }: Traits,
	{ envelope }: WrittenEnvelope,
	files: ContentBlock[],
	{ hasOutputSchema, hasJobs }: Record<'hasOutputSchema' | 'hasJobs', boolean>,
): Delivery {
	const isStructured = hasOutputSchema || (!answersOnce && files.length === 0);
	const error = envelope?.status === 'error' ? envelope.data : undefined;
	const isJob = error?.code === 'TOOL_WAITING' && error.details?.job !== undefined;
	// Only the listed schema of a tool with jobs allows such an envelope.
	const isPlain = answersOnce && isJob && (hasJobs || !hasOutputSchema);
	return { files, isStructured, isError: isPlain ? false : undefined };
}

/** The tool that a call is meant for. `call_tool` has its name among the arguments. */
export function calledTool(context: IExecuteFunctions, name: string, args: JsonObject): string {
	const isPassedOn = name === SEARCH_NAMES[1] && rawParameter(context, 'mode', 'each') === 'search';
	return clip((isPassedOn && asText(args.name)) || name, 100);
}

/** Sets up only the wanted tool's node, and calls it. */
export async function callTool(context: IExecuteFunctions, call: ToolCall): Promise<ServedCall> {
	const { name, args, until } = call;
	const start = performance.now();
	const offers = await offerToolbox(new Caller(context, 'call'), name);
	const names = offers.map((each) => each.name);
	const unknown = names.includes(name) ? undefined : toolNotFoundAmong(name, names);
	const offer = unknown
		? brokenOffer({ name: unknown.requested, options: {}, problem: toolNotFound(unknown) })
		: offerNamed(name, offers);
	const written = await callNow(offer, args, {
		limits: { flagErrors: false, until },
		takesFiles: true,
	});
	const { blocks, omitted } = await fileBlocks(context, written.files ?? []);
	const json = withOmissions(written.json, omitted);
	const delivery = deliveryOf(traitsOf(context.getNode()), written, blocks, {
		hasOutputSchema: offer.tool?.outputSchema !== undefined,
		hasJobs: offers.some(({ goesWith }) => goesWith === name),
	});
	return {
		...call,
		result: unknown?.reason ?? toolResult(json, delivery),
		written: { origin: offer.origin, ...written, json },
		milliseconds: performance.now() - start,
	};
}
