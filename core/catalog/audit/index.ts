import { canonical, remember } from '../../json';
import { grantProblems, grantsIn } from '../../server/access';
import { strayNames } from '../../toolbox/guards';
import {
	calledWorkflowId,
	callsItsOwnWorkflow,
	runsWorkflow,
} from '../../workflow/called-workflow';
import { reachableNodes, type Workflow, type WorkflowNode } from '../../workflow/model/workflow';
import { actsAsToolbox, allowedTools } from '../../workflow/wiring';
import type { Finding, Severity } from '../finding';
import type { Listed } from '../listed';
import { guardsIn, listWorkflowTools, toolsBehind } from '../workflow-tools';
import { AGREEMENT_RULES } from './agreement-rules';
import { CALL_RULES } from './call-rules';
import { reaches } from './checking';
import { HOST_RULES } from './host-rules';
import { MAPPING_RULES } from './mapping-rules';
import { NAME_RULES } from './name-rules';
import type { AuditRule, Call } from './rule';
import { SUB_WORKFLOW_RULES } from './sub-workflow-rules';
import { TOOL_RULES } from './tool-rules';
import { VALUE_RULES } from './value-rules';
import { SERVER_WRITE_RULES, TOOL_WRITE_RULES } from './write-rules';

export interface AuditFinding extends Finding {
	workflow: Workflow;
	node?: string;
	/** A warning that is seldom worth acting on, such as advice to add a Toolbox. */
	minor?: true;
}

export interface AuditOptions {
	/** Every workflow of the instance. Without it, the audited ones are all that is at hand. */
	instance?: Workflow[];
}

const FOR_HOSTS = { ...HOST_RULES, ...SERVER_WRITE_RULES, ...NAME_RULES };
const FOR_CALLS = {
	...TOOL_RULES,
	...CALL_RULES,
	...MAPPING_RULES,
	...AGREEMENT_RULES,
	...VALUE_RULES,
	...TOOL_WRITE_RULES,
};

function run<Subject>(
	rules: Record<string, AuditRule<Subject>>,
	subject: Subject,
	workflow: Workflow,
	node?: WorkflowNode,
): AuditFinding[] {
	return Object.entries(rules).flatMap(([rule, { severity, check }]) =>
		check(subject).flatMap((remark) => {
			if (!remark) return [];
			const { message, fix, minor } = remark;
			const place = { workflow, node: (remark.node ?? node)?.name };
			return {
				rule,
				severity: remark.severity ?? severity,
				...place,
				message,
				fix,
				...(minor && { minor }),
			};
		}),
	);
}

/** The problems that the running nodes find. One that refuses several tools is reported once, on its Toolbox. */
function problemsIn(workflow: Workflow, tools: Listed[]): AuditFinding[] {
	const { nodes } = workflow;
	const ofTools = tools.flatMap(({ node, problems = [] }) =>
		problems.map((problem) => ({ node, ...problem })),
	);
	const ofToolboxes = nodes
		.filter((node) => actsAsToolbox(node) && !node.disabled)
		.flatMap((node) => {
			const guards = guardsIn(node, nodes);
			const connected = toolsBehind(node, nodes);
			return [
				...guards.problems,
				...strayNames(guards, allowedTools(node) ?? [], connected),
				...grantProblems(node, grantsIn(node, nodes), connected),
			];
		});
	const findings = new Map<string, AuditFinding>();
	for (const { rule, severity, node, message, fix } of [...ofTools, ...ofToolboxes])
		remember(findings, `${node?.name}\n${message}`, (): AuditFinding => ({
			rule,
			severity,
			workflow,
			node: node?.name,
			message,
			fix,
		}));
	return [...findings.values()];
}

/**
 * Groups workflows by ID, and counts identical copies as one. Different workflows can have the same
 * ID: shared exports often replace it with a word such as REDACTED.
 */
function indexById(workflows: Workflow[]): Map<string, Workflow[]> {
	const byId = new Map<string, Workflow[]>();
	for (const workflow of workflows)
		if (workflow.id !== undefined) remember(byId, workflow.id, (): Workflow[] => []).push(workflow);
	for (const [id, namesakes] of byId) {
		if (namesakes.length === 1) continue;
		// n8n gives the nodes of an imported workflow new IDs.
		const textOf = (each: Workflow): string =>
			canonical({ ...each, nodes: each.nodes.map((node) => ({ ...node, id: '' })) });
		if (new Set(namesakes.map(textOf)).size === 1) byId.set(id, namesakes.slice(0, 1));
	}
	return byId;
}

function subWorkflowOf(
	node: WorkflowNode,
	home: Workflow,
	byId: Map<string, Workflow[]>,
): Pick<Call, 'sub' | 'namesakes'> {
	if (runsWorkflow(node) && callsItsOwnWorkflow(node.parameters)) return { sub: home };
	const found = byId.get(calledWorkflowId(node) ?? '') ?? [];
	return found.length > 1 ? { namesakes: found } : { sub: found[0] };
}

export function audit(given: Workflow[], { instance }: AuditOptions = {}): AuditFinding[] {
	const workflows = given.filter(({ archived }) => !archived);
	const byId = indexById(instance ?? given);
	const callersOf = new Map<Workflow, Call[]>();

	const findings = workflows.flatMap((workflow) => {
		const tools = listWorkflowTools(workflow);
		const nodes = workflow.nodes.filter(({ disabled }) => !disabled);
		const calls = tools.flatMap(({ node, ...listed }): Call[] => {
			if (!node || listed.isCompanion) return [];
			const isComplete = instance !== undefined;
			return [{ ...listed, node, ...subWorkflowOf(node, workflow, byId), isComplete }];
		});
		for (const call of calls)
			if (call.sub && !call.sub.archived)
				remember(callersOf, call.sub, (): Call[] => []).push(call);
		return [
			...run(FOR_HOSTS, { nodes, tools, calls }, workflow),
			...problemsIn(workflow, tools),
			...calls.flatMap((call) => run(FOR_CALLS, call, workflow, call.node)),
		];
	});

	// A workflow that reaches ATDF Validate is audited as a sub-workflow, even if no caller was given.
	for (const workflow of workflows)
		if (!callersOf.has(workflow) && reaches(workflow, 'validate')) callersOf.set(workflow, []);
	return findings.concat(
		[...callersOf].flatMap(([workflow, callers]) =>
			run(SUB_WORKFLOW_RULES, { workflow, nodes: reachableNodes(workflow), callers }, workflow),
		),
	);
}

export function ranked<T extends { severity: Severity }>(findings: T[], withHints: boolean): T[] {
	const order: Severity[] = withHints ? ['error', 'warning', 'hint'] : ['error', 'warning'];
	return order.flatMap((level) => findings.filter(({ severity }) => severity === level));
}

export const isWorthActingOn = ({
	severity,
	minor,
}: Pick<AuditFinding, 'severity' | 'minor'>): boolean => severity !== 'hint' && !minor;
