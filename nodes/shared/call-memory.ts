// ATDF Validate leaves a note about each call in the execution's context, and ATDF Standard Output reads it.
// That context survives a Wait node, but n8n does not redact it. So a note holds the description and where
// the arguments are, and never an argument's value.
import type { IExecuteFunctions, INodeExecutionData, ISourceData } from 'n8n-workflow';

import {
	fieldOf,
	isObject,
	omit,
	parseDescription,
	remember,
	Secrets,
	toAtdf,
	validateArguments,
	withoutQueryCopy,
	type JsonObject,
	type Tool,
	type ValidateOptions,
} from '../../core';

interface ArgumentsPlace {
	inputField?: string;
	/** The field that holds the description. */
	carrier?: string;
	isFromToolNode: boolean;
	/** The item comes from a trigger that gives null for each field that it did not get. */
	nullIsLeftOut?: boolean;
}

function withoutPath(json: JsonObject, path: string): JsonObject {
	if (Object.hasOwn(json, path)) return omit(json, [path]);
	const [key = '', ...rest] = path.split('.');
	const child = json[key];
	return isObject(child) ? { ...json, [key]: withoutPath(child, rest.join('.')) } : json;
}

export function argumentsIn(tool: Tool, item: JsonObject, place: ArgumentsPlace): unknown {
	const { inputField, carrier, isFromToolNode } = place;
	const sent = place.nullIsLeftOut
		? omit(
				item,
				Object.keys(item).filter((key) => item[key] === null),
			)
		: item;
	const json = carrier === undefined ? sent : withoutPath(sent, carrier);
	return inputField ? fieldOf(json, inputField) : withoutQueryCopy(tool, json, isFromToolNode);
}

interface Repaired {
	place: ArgumentsPlace;
	settings: ValidateOptions;
}

interface CallNote {
	node: string;
	description: string;
	input?: ISourceData;
	repaired?: Repaired;
}

/** What ATDF Standard Output learns about the call from the ATDF Validate nodes that ran before it. */
export interface CallMemory {
	/** The description that was read last. */
	tool?: Tool;
	repairs?: string[];
	secrets: Secrets;
}

const KEY = 'atdfCalls';
const texts = new WeakMap<object, string>();

const notesOf = (context: IExecuteFunctions): CallNote[] =>
	(context.getContext('flow')[KEY] ?? []) as CallNote[];

export function rememberCall(context: IExecuteFunctions, tool: Tool, repaired?: Repaired): void {
	const node = context.getNode().name;
	const description = remember(texts, tool.inputSchema, () => JSON.stringify(toAtdf(tool)));
	const note = {
		node,
		description,
		input: context.getExecuteData().source?.main?.[0] ?? undefined,
		repaired,
	};
	context.getContext('flow')[KEY] = [
		...notesOf(context).filter((each) => each.node !== node),
		note,
	];
}

function itemsOf(context: IExecuteFunctions, { input }: CallNote): INodeExecutionData[] {
	if (!input) return [];
	const { previousNode, previousNodeOutput = 0, previousNodeRun = 0 } = input;
	return context.getWorkflowDataProxy(0).$items(previousNode, previousNodeOutput, previousNodeRun);
}

function repairsOf(
	tool: Tool,
	item: INodeExecutionData,
	{ place, settings }: Repaired,
): string[] | undefined {
	// The rules are skipped, because one that compares with `now` may fail by this time.
	const result = validateArguments(
		{ ...tool, rules: [] },
		argumentsIn(tool, item.json, place),
		settings,
	);
	return result.valid ? result.repairs : undefined;
}

/** Reads the notes back, and works out the call's repairs and secrets from the items that they name. */
export function recallCall(context: IExecuteFunctions): CallMemory {
	const notes = notesOf(context);
	const tools = notes.map(({ description }) => parseDescription(description));
	const inputs = notes.map((note) => itemsOf(context, note));
	const [tool, item, repaired] = [tools.at(-1), inputs.at(-1)?.[0], notes.at(-1)?.repaired];
	const repairs = tool && item && repaired ? repairsOf(tool, item, repaired) : undefined;
	return { tool, repairs, secrets: new Secrets(tools, inputs) };
}
