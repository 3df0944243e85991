// n8n checks that a workflow may use its credentials when it starts an execution, and never when a node reads
// one. A listing has no execution, so the same check is made here.
import type { INode, IWorkflowExecuteAdditionalData } from 'n8n-workflow';

import { hostService } from '../../read/host-modules';
import { internal, unsupported, withFields, type ToolContext } from '../../read/internals';

interface Checker {
	check(workflowId: string, nodes: INode[]): Promise<void>;
}

/** Throws n8n's own error if a node of the workflow names a credential that is gone or not shared. */
export async function checkCredentials(context: ToolContext): Promise<void> {
	const checker = hostService<Checker>(
		'../dist/executions/pre-execution-checks',
		'CredentialsPermissionChecker',
	);
	if (!checker) throw unsupported('a trigger which credentials its workflow may use');
	const { id, nodes } = internal(context, 'workflow');
	await checker.check(id, Object.values(nodes));
}

/** The same context, in which no node gets a credential unless n8n would start the workflow. */
export function withCheckedCredentials<Context extends ToolContext>(context: Context): Context {
	const data = internal(context, 'additionalData');
	const getDecrypted: IWorkflowExecuteAdditionalData['credentialsHelper']['getDecrypted'] = async (
		...wanted
	) => {
		await checkCredentials(context);
		return await data.credentialsHelper.getDecrypted(...wanted);
	};
	const credentialsHelper = withFields(data.credentialsHelper, { getDecrypted });
	return withFields(context, { additionalData: { ...data, credentialsHelper } });
}
