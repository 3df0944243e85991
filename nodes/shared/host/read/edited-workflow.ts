// When the editor asks a node for a list, n8n shows it no other node. So the saved workflow is read with the
// service that n8n's own API uses, which gives it only to a user who may read it.
import type { ILoadOptionsFunctions, IWorkflowBase } from 'n8n-workflow';

import { hostService } from './host-modules';

interface Users {
	findByIdWithRole(id: string): Promise<object | null>;
}

interface Finder {
	findWorkflowForUser(id: string, user: object, scopes: string[]): Promise<IWorkflowBase | null>;
}

/** The path is relative to n8n's `bin/n8n`. */
const FINDER = '../dist/workflows/workflow-finder.service';

/** The saved draft of a workflow. Undefined if the editor's user may not read it, or if n8n does not show it. */
export async function editedWorkflow(
	context: ILoadOptionsFunctions,
	id: string,
): Promise<IWorkflowBase | undefined> {
	const userId = (context as { additionalData?: { userId?: string } }).additionalData?.userId;
	if (!userId || !id) return undefined;
	try {
		const user = await hostService<Users>('@n8n/db', 'UserRepository')?.findByIdWithRole(userId);
		const finder = hostService<Finder>(FINDER, 'WorkflowFinderService');
		return (user && (await finder?.findWorkflowForUser(id, user, ['workflow:read']))) ?? undefined;
	} catch {
		return undefined;
	}
}
