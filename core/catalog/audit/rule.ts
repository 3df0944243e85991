import { listSome } from '../../words';
import type { Workflow, WorkflowNode } from '../../workflow/model/workflow';
import type { Remark, Severity } from '../finding';
import type { Listed } from '../listed';

/** `minor` marks a warning that the command shows only with `--all`. */
export type AuditRemark = Remark & { node?: WorkflowNode; minor?: boolean };

export interface AuditRule<Subject> {
	severity: Severity;
	check(subject: Subject): Array<AuditRemark | false | undefined>;
}

export interface Host {
	/** Its nodes that are not disabled. */
	nodes: WorkflowNode[];
	tools: Listed[];
	calls: Call[];
}

/** One tool of a node, and the sub-workflow that it calls if that is at hand. */
export interface Call extends Listed {
	node: WorkflowNode;
	sub?: Workflow;
	/** Different workflows that all have the ID that it calls. */
	namesakes?: Workflow[];
	/** Whether the audit has every workflow of the instance. If so, a missing sub-workflow does not exist. */
	isComplete: boolean;
}

export interface SubWorkflow {
	workflow: Workflow;
	nodes: WorkflowNode[];
	callers: Call[];
}

export function about(
	names: string[],
	remark: (quoted: string) => AuditRemark,
): AuditRemark | false {
	return names.length > 0 && remark(listSome(names.map((name) => `"${name}"`)));
}

export const missingFrom = (names: Iterable<string>, others: string[]): string[] =>
	[...names].filter((name) => !others.includes(name));
