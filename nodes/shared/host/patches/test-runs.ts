// If a node below the tested one has a run, the next "Execute step" looks for a trigger before the tested
// node's parent. An MCP trigger has none before it, so n8n would stop with "Connect a trigger".
import { internals, type ToolContext } from '../read/internals';
import { TEST_PARENT } from '../read/test-step';

/** Takes the runs of a tested node's tools out of the execution, unless its parent has nodes before it. */
export function forgetToolRuns(context: ToolContext): void {
	const { workflow, runExecutionData: data } = internals(context);
	if (!workflow || !data || workflow.getParentNodes(TEST_PARENT).length > 0) return;
	for (const name of workflow.getParentNodes(context.getNode().name, 'ALL_NON_MAIN')) {
		Reflect.deleteProperty(data.resultData.runData, name);
		Reflect.deleteProperty(data.executionData?.metadata ?? {}, name);
	}
}
