import type { Finding } from '../finding';
import { listWorkflowTools } from '../list';
import {
	calledWorkflowId,
	callsItsOwnWorkflow,
	reachableNodes,
	type Workflow,
	type WorkflowNode,
} from '../workflow';
import { AGREEMENT_RULES } from './agreement-rules';
import { CALL_RULES } from './call-rules';
import { HOST_RULES } from './host-rules';
import type { AuditRule, Call } from './rule';
import { SUB_WORKFLOW_RULES } from './sub-workflow-rules';

export interface AuditFinding extends Finding {
	workflow: Workflow;
	node?: string;
}

export interface AuditOptions {
	/** Every workflow of the instance. Without it, the audited ones are all that is at hand. */
	instance?: Workflow[];
}

function run<Subject>(
	rules: Record<string, AuditRule<Subject>>,
	subject: Subject,
	workflow: Workflow,
	node?: WorkflowNode,
): AuditFinding[] {
	return Object.entries(rules).flatMap(([rule, { severity, check }]) =>
		check(subject).flatMap((remark) =>
			remark
				? {
						rule,
						severity: remark.severity ?? severity,
						workflow,
						node: (remark.node ?? node)?.name,
						message: remark.message,
						fix: remark.fix,
					}
				: [],
		),
	);
}

/** Audits the servers and agents among `workflows`, and the sub-workflows that they call. */
export function audit(workflows: Workflow[], { instance }: AuditOptions = {}): AuditFinding[] {
	const byId = new Map((instance ?? workflows).map((workflow) => [workflow.id, workflow]));
	const behindPlainTool = new Map<Workflow, boolean>();
	const behindAtdfTool = new Set<Workflow>();

	const findings = workflows.flatMap((workflow) => {
		const tools = listWorkflowTools(workflow);
		const calls = tools.flatMap(({ node, ...listed }): Call[] => {
			if (!node) return [];
			const sub = callsItsOwnWorkflow(node.parameters)
				? workflow
				: byId.get(calledWorkflowId(node) ?? '');
			if (sub) behindPlainTool.set(sub, behindPlainTool.get(sub) || node.type === 'toolWorkflow');
			if (sub && node.type === 'atdfTool') behindAtdfTool.add(sub);
			return [{ ...listed, node, sub, isComplete: instance !== undefined }];
		});
		return [
			...run(HOST_RULES, { workflow, tools }, workflow),
			...calls.flatMap((call) =>
				run({ ...CALL_RULES, ...AGREEMENT_RULES }, call, workflow, call.node),
			),
		];
	});

	// A sub-workflow that validates for itself is written for a plain caller, even if none is at hand.
	for (const workflow of workflows) {
		const validates = reachableNodes(workflow).some(({ type }) => type === 'atdfValidate');
		if (validates && !behindPlainTool.has(workflow)) behindPlainTool.set(workflow, true);
	}
	return findings.concat(
		[...behindPlainTool].flatMap(([workflow, isBehindPlainTool]) =>
			run(
				SUB_WORKFLOW_RULES,
				{
					workflow,
					nodes: reachableNodes(workflow),
					isBehindPlainTool,
					isBehindAtdfTool: behindAtdfTool.has(workflow),
				},
				workflow,
			),
		),
	);
}
