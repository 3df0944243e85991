// What "Execute step" finds wrong with a Toolbox's set-up.
import { NodeOperationError, type INode, type ISupplyDataFunctions } from 'n8n-workflow';

import { isKind, listSome, offeredNames, runsWorkflow } from '../../core';
import { selectedId } from '../shared/api';
import type { Offer } from '../shared/call/offer';
import { loadError } from '../shared/host/patches/load-only';
import { toolNodes } from '../shared/host/read/connected-tools';
import { toolsBeside } from '../shared/host/read/test-step';
import { contentsOf } from './contents';
import { definitionsOf } from './descriptions';
import type { Settings } from './settings';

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
		description: 'A tool that also hangs directly on the trigger or the agent is called unchecked.',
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
		return id.startsWith('=') ? undefined : await loadError(context, id, 'webhook');
	};
	const callers = nodesBehind(context).filter(runsWorkflow);
	const faults = await Promise.all(callers.map(faultOf));
	return callers.flatMap(({ name }, index) => (faults[index] ? `${name}: ${faults[index]}` : []));
}

async function unusedDefinitions(
	context: ISupplyDataFunctions,
	settings: Settings,
): Promise<string[]> {
	if (settings.definitions.size === 0) return [];
	const { tools } = await contentsOf(context);
	const used = new Set(
		tools.flatMap((inner) => definitionsOf(inner, settings)).map(({ name }) => name),
	);
	return [...settings.definitions.keys()].filter((name) => !used.has(name));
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
	{ all, offers }: { all: Offer[]; offers: Offer[] },
): Promise<string[]> {
	if (all.length === 0) return ["No tool is connected. Add some on the Toolbox's Tools connector."];
	const isListed = context.getNode().parameters.mode !== 'search';
	return [
		...offers.flatMap(({ name, problem }) => (problem ? `${name}: ${problem.data.message}` : [])),
		...(await workflowFaults(context)),
		...(isListed ? clashes(context, offers) : []),
		...unofferedNames(settings, all),
		...(await unusedDefinitions(context, settings)).map(
			(name) => `Definitions describes ${name}, but no connected tool has that name.`,
		),
	];
}
