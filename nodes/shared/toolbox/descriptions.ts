// Works out what a connected tool is held to: what its node declares, with ATDF from its own Description or
// from Definitions laid over that, and the rules form over both.
import { NodeHelpers, UserError } from 'n8n-workflow';

import {
	declaredInputs,
	definitionNames,
	DescriptionError,
	descriptionInNode,
	disagreements,
	formMistakes,
	isKind,
	layOver,
	toolOfSchema,
	withRules,
	type Entry,
	type Tool,
} from '../../../core';
import { typeOf } from '../host/read/connected-tools';
import type { Inner } from './run/inner';
import type { Settings } from './settings';

export interface Description {
	tool: Tool;
	/** What the node itself takes. It is missing when ATDF gives inputs to a tool that takes one free text. */
	own?: Tool;
	source?: string;
}

/** What `byName` has for a tool. A remote MCP server's tool also matches by its name there. */
export function entryFor<T>({ tool, node }: Inner, byName: ReadonlyMap<string, T>): T | undefined {
	if (byName.size === 0) return undefined;
	return definitionNames(node, tool.name)
		.map((name) => byName.get(name))
		.find(Boolean);
}

/** What the tool's node declares: its inputs and its text. */
export const declaredBy = ({ tool }: Inner, text = tool.description): Tool =>
	toolOfSchema(tool.name, tool.schema, text);

/** What n8n says of a node by itself. It stands in when the node's Description has rules but no text. */
const automaticText = ({ node, scope }: Inner): string =>
	NodeHelpers.makeDescription(node.parameters, typeOf(scope, node).description);

/** Whether a description says all there is to say, so that the ATDF description style may show it as written. */
const isWhole = ({ tool }: Entry, laid: Tool): boolean =>
	!(tool instanceof DescriptionError) && declaredInputs(tool).size === declaredInputs(laid).size;

/** LangChain's simplest tool takes one optional text, with a schema that turns `{ input }` into it. */
function takesOneText({ tool }: Inner): boolean {
	const { _def } = Object(tool.schema) as {
		_def?: { effect?: unknown; schema?: { shape?: object } };
	};
	return Boolean(_def?.effect) && Object.keys(_def?.schema?.shape ?? {}).join() === 'input';
}

/** The owner did not write a remote MCP server's text, and an ATDF node has read its own already. */
const inOwnNode = ({ node, tool, offer }: Inner): Entry | undefined =>
	isKind(node, 'remoteServer') || offer ? undefined : descriptionInNode(tool.description);

function inDefinitions(inner: Inner, { definitions }: Settings): Entry | undefined {
	const [entry, second] = entryFor(inner, definitions) ?? [];
	if (second) throw new UserError(`The Definitions option describes ${second.name} twice.`);
	return entry;
}

const shapesEnvelopes = ({ sensitive, failures, outputSchema }: Tool): boolean =>
	sensitive.length > 0 || failures.length > 0 || outputSchema !== undefined;

function check(inner: Inner, { tool, own }: Description, hasRules: boolean): void {
	const mistakes = [
		...(own ? disagreements(tool, own) : []),
		...(hasRules ? formMistakes(tool) : []),
	];
	if (mistakes.length > 0) throw new UserError(mistakes.join(' '));
	// A job's result comes from another tool, which knows only the node's own description.
	if (inner.hasJobs && shapesEnvelopes(tool))
		throw new UserError(
			`${inner.tool.name} answers with jobs, so its sensitive inputs, failures and outputSchema have to be set in its own node.`,
		);
}

/** Undefined for a tool that has only prose and no rules. Throws for a mistake in either. */
export function descriptionOf(inner: Inner, settings: Settings): Description | undefined {
	const written = inOwnNode(inner);
	const entry = written ?? inDefinitions(inner, settings);
	const rules = entryFor(inner, settings.rules);
	if (!entry && !rules) return undefined;
	const declared = declaredBy(inner, written && automaticText(inner));
	const own = entry && takesOneText(inner) ? undefined : declared;
	const base = entry ? layOver(entry, own) : declared;
	const source = written && !rules && isWhole(written, base) ? inner.tool.description : undefined;
	const description = { tool: rules ? withRules(base, rules) : base, own, source };
	check(inner, description, rules !== undefined);
	return description;
}
