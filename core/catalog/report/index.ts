// Counts the calls in a workflow's stored executions. It keeps the counts, and never an execution.
import { asObject, withoutUndefined, type JsonObject } from '../../json';
import { count } from '../../words';
import { readWorkflows } from '../../workflow/model/export';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isCallable } from '../listed';
import { wiredTools } from '../workflow-tools';
import { adviceOn } from './advice';
import { addCounts, countsOf, mostFirst, type CallCounts } from './call';
import { callsIn, remoteToolsIn, runsIn } from './execution';
import { isUnreadable, unreadable } from './gaps';
import { inputNamesOf, inputsNamedBy, provesTool, UNKNOWN_TOOL } from './names';

export { mayBePruned, notSaved, prunedBefore, type Retention } from './gaps';

export interface ToolReport {
	tool: string;
	calls: number;
	failed: number;
	repaired: number;
	unfinished?: number;
	codes: Record<string, number>;
	inputs: Record<string, number>;
	advice?: string;
}

export interface ReportScope {
	/** In milliseconds since 1970. */
	since: number;
	/** Whether executions that were started in the editor count. */
	includeTests: boolean;
}

/** The workflow as it was when an execution ran. */
interface StoredVersion {
	text: string;
	nodes: Map<string, WorkflowNode>;
	inputsByTool: Map<string, string[] | undefined>;
}

function readVersion(text: string): StoredVersion {
	const workflows = readWorkflows(JSON.parse(text));
	const tools = workflows.flatMap(wiredTools).filter(isCallable);
	return {
		text,
		nodes: new Map(workflows.flatMap(({ nodes }) => nodes).map((node) => [node.name, node])),
		inputsByTool: new Map(tools.map((tool) => [tool.name, inputNamesOf(tool)])),
	};
}

function itemOf([tool, counts]: [string, CallCounts]): ToolReport {
	const { calls, failed, repaired, unfinished } = counts;
	return withoutUndefined({
		tool,
		calls,
		failed,
		repaired,
		unfinished: unfinished || undefined,
		codes: Object.fromEntries(mostFirst(counts.codes)),
		inputs: Object.fromEntries(mostFirst(counts.inputs)),
		advice: adviceOn(counts),
	});
}

/** Of two tools with as many failures, the one with fewer calls fails more often. */
const worstFirst = (a: ToolReport, b: ToolReport): number =>
	b.failed - a.failed ||
	(a.failed > 0 ? a.calls - b.calls : 0) ||
	b.repaired - a.repaired ||
	a.tool.localeCompare(b.tool, 'en');

/** A report in the making. Give it the pages of n8n's API, which has the newest executions first. */
export class CallReport {
	/** When the oldest execution so far started, whether or not it is in the period. */
	oldest?: number;

	private readonly byTool = new Map<string, CallCounts>();
	private readonly realTools = new Set<string>();
	private readonly executions = { read: 0, unreadable: 0, tests: 0 };
	private version?: StoredVersion;

	constructor(private readonly scope: ReportScope) {}

	/** Counts the calls of one page. Returns whether the next page may be in the period too. */
	addPage(page: unknown[]): boolean {
		for (const execution of page.map(asObject)) {
			const startedAt = Date.parse(String(execution.startedAt));
			// An execution that waits in the queue has not started yet.
			if (Number.isNaN(startedAt)) continue;
			this.oldest = startedAt;
			if (startedAt >= this.scope.since) this.add(execution);
		}
		return (this.oldest ?? Infinity) >= this.scope.since;
	}

	tools(): ToolReport[] {
		const shown = new Map<string, CallCounts>();
		for (const [tool, counts] of this.byTool)
			addCounts(shown, tool && this.realTools.has(tool) ? tool : UNKNOWN_TOOL, counts);
		return [...shown].map(itemOf).sort(worstFirst);
	}

	gaps(): string[] {
		return this.executions.unreadable > 0 ? [unreadable(this.executions.unreadable)] : [];
	}

	/** What to say when there is no call, and no other reason for that is known. */
	whyEmpty(): string {
		const { read, tests } = this.executions;
		if (tests > 0)
			return `No call was found, but ${count(tests, 'execution')} from the editor may have some. To count those, add the option Include Test Runs.`;
		return read > 0
			? `No tool was called in ${count(read, 'execution')}. Check that this is the workflow of the server or the agent.`
			: 'n8n has no saved execution of this workflow in this period.';
	}

	private add(execution: JsonObject): void {
		if (execution.mode === 'manual' && !this.scope.includeTests) this.executions.tests++;
		else if (isUnreadable(execution)) this.executions.unreadable++;
		else this.countCalls(execution);
	}

	private countCalls(execution: JsonObject): void {
		this.executions.read++;
		const { nodes, inputsByTool } = this.versionOf(execution);
		const runs = runsIn(execution, nodes);
		for (const tool of remoteToolsIn(runs)) this.realTools.add(tool);
		for (const call of callsIn(runs, nodes)) {
			if (inputsByTool.has(call.tool) || provesTool(call)) this.realTools.add(call.tool);
			const inputs = inputsNamedBy(call, inputsByTool.get(call.tool));
			addCounts(this.byTool, call.tool, countsOf(call, inputs));
		}
	}

	/** Most executions ran the same workflow as the one before, which is then not read again. */
	private versionOf({ workflowData }: JsonObject): StoredVersion {
		const { nodes, connections } = asObject(workflowData);
		const text = JSON.stringify({ nodes, connections });
		if (this.version?.text !== text) this.version = readVersion(text);
		return this.version;
	}
}
