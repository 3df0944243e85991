// What "Execute step" finds wrong with a Toolbox's set-up.
import { NodeOperationError, type INode, type ISupplyDataFunctions } from 'n8n-workflow';

import {
	declaredInputs,
	isKind,
	listSome,
	offeredNames,
	pickedName,
	runsWorkflow,
} from '../../../../core';
import { selectedId } from '../../api';
import type { Offer } from '../../call/offer';
import { toolNodes } from '../../host/read/connected-tools';
import { readTrigger } from '../../host/read/executions/called-nodes';
import type { ToolContext } from '../../host/read/internals';
import { toolsBeside } from '../../host/read/test-step';
import type { Supplied } from '../contents';
import { entryFor } from '../descriptions';
import type { Inner } from '../run/inner';
import type { Settings } from '../settings';
import { heldTo, toolWarnings } from './tool-warnings';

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

/** The names in `byName` that belong to none of the tools. */
function unusedNames<T>(tools: Inner[], byName: ReadonlyMap<string, T>): string[] {
	const used = new Set(tools.map((inner) => entryFor(inner, byName)));
	return [...byName].flatMap(([name, entry]) => (used.has(entry) ? [] : name));
}

/** Throws for a rule or a fixed input that applies to nothing, because what it was meant for goes unchecked. */
export function checkNames(
	context: ToolContext,
	settings: Settings,
	{ tools, faults }: Supplied,
): void {
	const fail = (message: string, description: string): never => {
		throw new NodeOperationError(context.getNode(), message, { description });
	};
	// The names of a broken node's tools and inputs are unknown, and the node is reported by itself.
	if (faults.length > 0) return;
	const [tool] = unusedNames(tools, settings.rules);
	const names = listSome(tools.map((inner) => inner.tool.name));
	if (tool === '') fail('A rule has no Tool', 'Choose its tool, or delete the row.');
	if (tool)
		fail(
			`There are rules for ${tool}, but no connected tool has that name`,
			`The tools are: ${names}.`,
		);
	for (const inner of tools) {
		const isIdle = entryFor(inner, settings.rules)?.inputs.some((row) => !pickedName(row.name));
		if (isIdle)
			fail(`A rule for ${inner.tool.name} has no Input`, 'Choose its input, or delete the row.');
	}
	const inputs = new Set(tools.flatMap((inner) => [...declaredInputs(heldTo(inner, settings))]));
	const unused = settings.fixed?.names.find((name) => !inputs.has(name));
	if (unused)
		fail(
			`Fixed Inputs has "${unused}", but no tool has an input of that name`,
			`The inputs are: ${listSome([...inputs])}.`,
		);
}

function unofferedNames({ allowed = new Set() }: Settings, all: Offer[]): string[] {
	const names = all.map(({ name }) => name);
	return [...allowed]
		.filter((name) => !names.includes(name))
		.map((name) => `Allowed Tools names ${name}, but the tools are: ${listSome(names)}.`);
}

/** `offers` are those of `all` that Allowed Tools lets through. */
export async function warningsAbout(
	context: ISupplyDataFunctions,
	settings: Settings,
	{ all, offers, tools }: { all: Offer[]; offers: Offer[]; tools: Inner[] },
): Promise<string[]> {
	if (all.length === 0) return ["No tool is connected. Add some on the Toolbox's Tools connector."];
	const isListed = context.getNode().parameters.mode !== 'search';
	return [
		...offers.flatMap(({ name, problem }) => (problem ? `${name}: ${problem.data.message}` : [])),
		...(await workflowFaults(context)),
		...(isListed ? clashes(context, offers) : []),
		...unofferedNames(settings, all),
		...tools.flatMap((inner) => toolWarnings(inner, settings)),
		...unusedNames(tools, settings.definitions).map(
			(name) => `Definitions describes ${name}, but no connected tool has that name.`,
		),
	];
}
