// The fields of n8n's contexts that its types leave out. Any of them may be gone in a later n8n.
import {
	UserError,
	type IExecuteData,
	type IExecuteFunctions,
	type INode,
	type INodeExecutionData,
	type IRunData,
	type IRunExecutionData,
	type ISupplyDataFunctions,
	type IWorkflowBase,
	type IWorkflowExecuteAdditionalData,
	type Workflow,
} from 'n8n-workflow';

import { hostVersion } from './host-modules';

export type ToolContext = IExecuteFunctions | ISupplyDataFunctions;

interface Internals {
	/** The node itself. `getNode` copies it with all its parameters. */
	node: INode;
	workflow: Workflow;
	runExecutionData: IRunExecutionData;
	/** What `$json` and `$input` read. */
	connectionInputData: INodeExecutionData[];
	executeData: IExecuteData;
	runIndex: number;
	additionalData: IWorkflowExecuteAdditionalData & { hooks?: { workflowData: IWorkflowBase } };
}

export function internals(context: ToolContext): Partial<Internals> {
	return context as Partial<Internals>;
}

/** n8n does not work as this package expects. It is no failure of the tool, and is never tried again. */
export class UnsupportedHost extends UserError {}

/** `hasRun` is for a check that can only be made after the tool's work. */
export function unsupported(what: string, hasRun = false): UnsupportedHost {
	const version = hostVersion() ? ` (${hostVersion()})` : '';
	const outcome = hasRun ? ' The call may have run, so do not repeat it.' : '';
	return new UnsupportedHost(
		`This version of n8n${version} does not show ${what}.${outcome} Update n8n-nodes-atdf.`,
	);
}

/** Reads one internal field, and throws if it is missing. Use it where going on without it is unsafe. */
export function internal<Name extends keyof Internals>(
	context: ToolContext,
	name: Name,
): Internals[Name] {
	const value = internals(context)[name];
	if (value === undefined) throw unsupported(`a tool its ${name}`);
	return value as Internals[Name];
}

export function runsOf(context: ToolContext): IRunData {
	return internal(context, 'runExecutionData').resultData.runData;
}

/** The same context with some of its fields replaced. The original stays as it is. */
export function withFields<Context extends object>(context: Context, fields: object): Context {
	return Object.create(context, Object.getOwnPropertyDescriptors(fields)) as Context;
}
