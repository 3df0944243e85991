// An execution's log has the names of its nodes, but not their types, and no node can read another
// workflow. So the workflow is read with the function that n8n itself loads it with before it runs it.
import { Workflow, type INode, type IWorkflowBase, type WorkflowExecuteMode } from 'n8n-workflow';

import { reachableNodes, readWorkflows } from '../../../../../core';
import { hostModule } from '../host-modules';
import { internals, type ToolContext } from '../internals';

type Load = (info: { id: string }) => Promise<IWorkflowBase>;

/** n8n 1 has only the last of these. */
type Loaders = Record<
	'getDraftWorkflowData' | 'getPublishedWorkflowData' | 'getWorkflowData',
	Load
>;

/** The path is relative to n8n's `bin/n8n`. */
const LOADERS = '../dist/workflow-execute-additional-data';

async function load(id: string, mode: WorkflowExecuteMode): Promise<IWorkflowBase | undefined> {
	const loaders = hostModule<Loaders>(LOADERS);
	const isDraft = mode === 'manual' || mode === 'chat';
	const loader = isDraft ? loaders.getDraftWorkflowData : loaders.getPublishedWorkflowData;
	return await (loader ?? loaders.getWorkflowData)?.({ id });
}

/**
 * The nodes that a call of a workflow can reach, with their default parameters. Undefined if they
 * cannot be read. `mode` is that of the caller, and decides between the draft and the published version.
 */
export async function calledNodes(
	context: ToolContext,
	id: string,
	mode: WorkflowExecuteMode,
): Promise<INode[] | undefined> {
	try {
		const nodeTypes = internals(context).workflow?.nodeTypes;
		const { nodes = [], connections = {} } = (await load(id, mode)) ?? {};
		const [saved] = readWorkflows({ nodes, connections });
		const names = new Set((saved ? reachableNodes(saved) : []).map(({ name }) => name));
		if (!nodeTypes || names.size === 0) return undefined;
		// `Workflow` writes the defaults into the nodes that it is given, and n8n may have cached these.
		const copies = nodes.filter(({ name }) => names.has(name)).map((node) => ({ ...node }));
		return Object.values(
			new Workflow({ nodes: copies, connections: {}, active: false, nodeTypes }).nodes,
		);
	} catch {
		return undefined;
	}
}
