import type { Remark, Severity } from '../finding';
import type { Listed } from '../list';
import type { Workflow, WorkflowNode } from '../workflow';

export type AuditRemark = Remark & { node?: WorkflowNode };

export interface AuditRule<Subject> {
	severity: Severity;
	check(subject: Subject): Array<AuditRemark | false | undefined>;
}

/** A server or agent workflow. */
export interface Host {
	workflow: Workflow;
	tools: Listed[];
}

/** One tool node, and the sub-workflow that it calls if that is at hand. */
export interface Call extends Listed {
	node: WorkflowNode;
	sub?: Workflow;
	/** Every workflow of the instance is at hand, so one that is not does not exist. */
	isComplete: boolean;
}

export interface SubWorkflow {
	workflow: Workflow;
	/** The nodes that a call can reach. */
	nodes: WorkflowNode[];
	/** Its caller neither validates nor wraps, as ATDF Workflow Tool would. */
	isBehindPlainTool: boolean;
	isBehindAtdfTool: boolean;
}
