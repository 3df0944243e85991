// What "Execute step" finds wrong with a Toolbox's set-up.
import { NodeOperationError, type INode, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	asNodeTakes,
	asObject,
	firstError,
	heldTo,
	invalidConstants,
	isKind,
	jsonSchemaOf,
	listSome,
	noRowAdvice,
	offeredNames,
	omit,
	pastedValues,
	runsWorkflow,
	strayNames,
	type Held,
	type JsonObject,
	type Problem,
} from '../../../../core';
import { selectedId } from '../../api';
import type { Offer } from '../../call/offer';
import { warning } from '../../hints';
import { toolNodes } from '../../host/read/connected-tools';
import { readTrigger } from '../../host/read/executions/called-nodes';
import type { ToolContext } from '../../host/read/internals';
import { toolsBeside } from '../../host/read/test-step';
import type { Supplied } from '../contents';
import { connectedTools, declaredOf, guardsFor } from '../held';
import type { Inner } from '../run/inner';
import type { Settings } from '../settings';

const nodesBehind = (context: ISupplyDataFunctions): INode[] =>
	toolNodes(context, context.getNode().name);

/**
 * Throws if a tool is connected both to the Toolbox and directly to the agent or trigger. That happens
 * easily, because drawing a new wire leaves the old one in place.
 */
export function checkWires(context: ISupplyDataFunctions): void {
	const beside = toolsBeside(context).map(({ name }) => name);
	const twice = nodesBehind(context).filter(({ name }) => beside.includes(name));
	if (twice.length === 0) return;
	const names = listSome(twice.map(({ name }) => `"${name}"`));
	throw new NodeOperationError(context.getNode(), `Delete the old wire of ${names}`, {
		description:
			'A tool that is also connected to the trigger or the agent is called there without any check.',
	});
}

function clashes(context: ISupplyDataFunctions, offers: Offer[]): string[] {
	return toolsBeside(context).flatMap((node) =>
		offeredNames(node)
			.filter((name) => offers.some((offer) => offer.name === name))
			.map((name) => `"${node.name}" beside the Toolbox is also a tool named ${name}. Rename one.`),
	);
}

/** A listing does not load a tool's workflow, so only a call would show this. */
async function workflowFaults(context: ISupplyDataFunctions): Promise<string[]> {
	const faultOf = async (node: INode): Promise<string | undefined> => {
		const id = selectedId(node.parameters.workflowId);
		if (id === '') return isKind(node, 'atdfTool') ? 'No workflow is chosen.' : undefined;
		return id.startsWith('=') ? undefined : (await readTrigger(id, 'webhook')).fault;
	};
	const callers = nodesBehind(context).filter(runsWorkflow);
	const faults = await Promise.all(callers.map(faultOf));
	return callers.flatMap(({ name }, index) => (faults[index] ? `${name}: ${faults[index]}` : []));
}

const saysNothing = (schema: JsonObject): boolean =>
	schema.type === 'array'
		? saysNothing(asObject(schema.items))
		: Object.keys(omit(schema, ['description', 'default'])).length === 0;

/** n8n turns a remote tool's schema into zod. It wraps a choice at the root in `value`, and drops a `$ref`. */
function lossWarnings({ node, tool: { name, schema } }: Inner): string[] {
	if (!isKind(node, 'remoteServer')) return [];
	const inputs = Object.entries(asObject(jsonSchemaOf(schema).properties));
	const isWrapped =
		inputs.length === 1 &&
		inputs.every(([input, each]) => input === 'value' && !('type' in asObject(each)));
	if (isWrapped)
		return [
			`${name} has one input, "value". n8n makes that of a schema with anyOf or oneOf at its root, and the server may then refuse every call. If so, leave the tool out under Tools to Include.`,
		];
	const untyped = inputs
		.filter(([, each]) => saysNothing(asObject(each)))
		.map(([input]) => `"${input}"`);
	if (untyped.length === 0) return [];
	return [
		`n8n shows no type for ${listSome(untyped)} of ${name}. It loses the type when the server's schema uses $ref. Describe the input under Definitions or Input Rules.`,
	];
}

/**
 * Shows the owner the problems of a Toolbox's or a server's tools, which are those that the audit reports.
 * It throws for a row that refuses tools or has lost its own, so that the canvas is not green.
 */
export function showProblems(
	node: ToolContext,
	context: ToolContext,
	settings: Settings,
	supplied: Supplied,
): Map<string, Held> {
	const guards = guardsFor(context, settings, supplied);
	const all = supplied.tools.map((inner) => ({ inner, held: heldTo(declaredOf(inner), guards) }));
	const ofTools = all.flatMap(({ held }) => held.problems).filter((problem) => problem.node);
	const [lost] = [...ofTools, ...guards.problems];
	if (lost) throw new NodeOperationError(node.getNode(), lost.message, { description: lost.fix });
	const said = ({ message, fix }: Pick<Problem, 'message' | 'fix'>): string => `${message} ${fix}`;
	const texts = all.flatMap(({ inner, held }) => {
		const { tool = declaredOf(inner).tool(false), fixed, problems } = held;
		const invalid = tool ? invalidConstants(tool, fixed, settings.options.repair) : [];
		const pasted = pastedValues(inner.node, tool && asNodeTakes(tool, held));
		const found = [...problems, ...invalid, ...pasted].map(
			(each) => `${inner.tool.name}: ${said(each)}`,
		);
		return [...found, ...lossWarnings(inner), ...noRowAdvice(inner.node, tool)];
	});
	const stray = strayNames(guards, settings.allowed ?? [], connectedTools(context, supplied));
	node.addExecutionHints(...[...texts, ...stray.map(said)].map(warning));
	return new Map(all.map(({ inner, held }) => [inner.tool.name, held]));
}

export async function warningsAbout(
	context: ISupplyDataFunctions,
	offers: Offer[],
	helds: Map<string, Held>,
): Promise<string[]> {
	if (nodesBehind(context).length === 0)
		return ["No tool is connected. Add some on the Toolbox's Tools connector."];
	const isListed = context.getNode().parameters.mode !== 'search';
	const isShown = (name: string): unknown => firstError(helds.get(name)?.problems ?? []);
	return [
		...offers.flatMap(({ name, problem }) =>
			problem && !isShown(name) ? `${name}: ${problem.data.message}` : [],
		),
		...(await workflowFaults(context)),
		...(isListed ? clashes(context, offers) : []),
	];
}
