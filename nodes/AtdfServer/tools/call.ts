// What `tools/call` answers, and what it leaves for the main output.
import type { IExecuteFunctions } from 'n8n-workflow';

import {
	asObject,
	callRecord,
	flatRecord,
	recordedValues,
	resultName,
	toolNotFound,
	toolNotFoundAmong,
	traitsOf,
	type CallRecord,
	type Envelope,
	type JsonObject,
} from '../../../core';
import { offerToolbox, SEARCH_NAMES } from '../../shared/toolbox/offers';
import { brokenOffer, offerNamed } from '../../shared/call/broken';
import { Caller } from '../../shared/call/caller';
import { callNow, type WrittenEnvelope } from '../../shared/call/offer';
import type { CallToolResult, ContentBlock } from '../libraries';
import { fileBlocks } from './files';

/** A call that has its answer. `fault` is what the workflow's owner has to fix. */
export interface ServedCall {
	record: object;
	fault?: string;
	/** The execution log's link to the sub-execution. */
	metadata?: WrittenEnvelope['metadata'];
}

interface ToolCall {
	name: string;
	args: JsonObject;
	user?: JsonObject;
	/** The time by which the tool has to answer. */
	until?: number;
}

const LISTED_OMISSIONS = 3;

function withOmissions(json: JsonObject, omitted: string[]): JsonObject {
	if (omitted.length === 0) return json;
	const meta = asObject(json.meta);
	const omitted_files = Number(meta.omitted_files ?? 0) + omitted.length;
	const omitted_because = omitted.slice(0, LISTED_OMISSIONS).join(' ');
	return { ...json, meta: { ...meta, omitted_files, omitted_because } };
}

/**
 * An envelope and its files as the protocol's result. Some clients drop the files of a result that has
 * `structuredContent`, so such a result has it only if the tool's `outputSchema` promises it.
 */
export function toolResult(
	json: JsonObject,
	files: ContentBlock[] = [],
	hasOutputSchema = false,
): CallToolResult {
	const content = [{ type: 'text', text: JSON.stringify(json) } as const, ...files];
	if (json.status === 'error') return { content, isError: true };
	return files.length === 0 || hasOutputSchema ? { content, structuredContent: json } : { content };
}

/** An expression that fails must not cost the client its answer, and records nothing. */
function recordsValues(caller: Caller): boolean {
	try {
		return caller.parameter('Record Values', 'options.recordValues', false) === true;
	} catch {
		return false;
	}
}

/** When `call_tool` answers by itself, the arguments were meant for a tool whose secrets it does not know. */
const secretsOf = ({ envelope, secrets }: WrittenEnvelope): WrittenEnvelope['secrets'] =>
	envelope?.meta.tool?.endsWith(SEARCH_NAMES[1]) ? undefined : secrets;

/** A job's result has the name and the repairs of the call that started the job, which has a record already. */
function asCalled(record: CallRecord, calledNames: unknown[]): CallRecord {
	const tool = resultName(record.tool);
	return calledNames.includes(tool) ? { ...record, tool, repairs: [] } : record;
}

/** Sets up only the wanted tool's node, and calls it. The result is text if no tool has that name. */
export async function callTool(
	context: IExecuteFunctions,
	{ name, args, user, until }: ToolCall,
): Promise<ServedCall & { result: CallToolResult | string }> {
	const start = performance.now();
	const caller = new Caller(context, 'call');
	const offers = await offerToolbox(caller, name);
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
	const envelope = written.envelope as Envelope;
	const record = asCalled(callRecord(envelope, performance.now() - start, user), [name, args.name]);
	const values = recordsValues(caller) ? recordedValues(args, json, secretsOf(written)) : {};
	return {
		result: unknown?.reason ?? toolResult(json, blocks, offer.tool?.outputSchema !== undefined),
		fault: written.fault,
		metadata: written.metadata,
		record: traitsOf(caller.node).showsWork
			? flatRecord(record, envelope, values)
			: { ...record, ...values },
	};
}
