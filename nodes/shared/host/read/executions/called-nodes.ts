// n8n shows a running node no other workflow. So a sub-workflow is read with the function that n8n itself
// loads it with before it runs it. Nothing is cached, so a published change counts from the next call.
import {
	UserError,
	Workflow,
	type INode,
	type IWorkflowBase,
	type WorkflowExecuteMode,
} from 'n8n-workflow';

import {
	hasRole,
	reachableNodes,
	readWorkflows,
	triggerFields,
	type Step,
} from '../../../../../core';
import { hostModule } from '../host-modules';
import { internals, unsupported, type ToolContext } from '../internals';
import { setUpFault } from './start-errors';

type Load = (info: { id: string }) => Promise<IWorkflowBase>;

/** n8n 1 has only the last of these. */
type Loaders = Record<
	'getDraftWorkflowData' | 'getPublishedWorkflowData' | 'getWorkflowData',
	Load
>;

/** The path is relative to n8n's `bin/n8n`. */
const LOADERS = '../dist/workflow-execute-additional-data';

/** `mode` is that of the caller, and decides between the draft and the published version. */
async function load(id: string, mode: WorkflowExecuteMode): Promise<IWorkflowBase> {
	const loaders = hostModule<Loaders>(LOADERS);
	const isDraft = mode === 'manual' || mode === 'chat';
	const loader =
		(isDraft ? loaders.getDraftWorkflowData : loaders.getPublishedWorkflowData) ??
		loaders.getWorkflowData;
	if (!loader) throw unsupported('a tool its sub-workflow');
	return await loader({ id });
}

/** What a call would find at the start of a sub-workflow. */
export interface Trigger {
	/** The only fields that it lets through. Undefined when it takes all data. */
	fields?: string[];
	/** Why the workflow cannot be loaded, such as that it is not published. */
	fault?: string;
}

/** Throws for a failure that is not the owner's to mend, such as a database that is down. */
export async function readTrigger(id: string, mode: WorkflowExecuteMode): Promise<Trigger> {
	try {
		const [workflow] = readWorkflows({ nodes: (await load(id, mode)).nodes });
		if (!workflow) throw unsupported('a tool its sub-workflow');
		return { fields: triggerFields(workflow)?.map(({ name }) => name) };
	} catch (error) {
		const fault = setUpFault(error) ?? (error instanceof UserError ? error.message : undefined);
		if (fault) return { fault };
		// eslint-disable-next-line @n8n/community-nodes/require-node-api-error -- A call judges it as n8n's own.
		throw error;
	}
}

/** The nodes that a call of a workflow can reach, with their defaults. Undefined if they cannot be read. */
export async function calledNodes(
	context: ToolContext,
	id: string,
	mode: WorkflowExecuteMode,
): Promise<Array<INode & Step> | undefined> {
	try {
		const nodeTypes = internals(context).workflow?.nodeTypes;
		const { nodes, connections } = await load(id, mode);
		const [saved] = readWorkflows({ nodes, connections });
		const wires = new Map(
			(saved ? reachableNodes(saved) : []).map(({ name, outputs }) => [name, outputs]),
		);
		if (!nodeTypes || wires.size === 0) return undefined;
		// `Workflow` writes the defaults into the nodes that it is given, and n8n may have cached these.
		const copies = nodes.filter(({ name }) => wires.has(name)).map((node) => ({ ...node }));
		const filled = new Workflow({ nodes: copies, connections: {}, active: false, nodeTypes }).nodes;
		return Object.values(filled).map((node) => ({ ...node, outputs: wires.get(node.name) ?? [] }));
	} catch {
		return undefined;
	}
}

export async function hasLoop(id: string, mode: WorkflowExecuteMode): Promise<boolean> {
	const workflow = await load(id, mode).catch(() => undefined);
	return workflow?.nodes.some((node) => hasRole(node, 'loop')) ?? false;
}
