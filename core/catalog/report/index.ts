// Counts the calls in a workflow's stored executions. It keeps counts and a few links, and never an execution.
import { asObject, withoutUndefined, type JsonObject } from '../../json';
import { count } from '../../words';
import { readWorkflows } from '../../workflow/model/export';
import { resultName } from '../../workflow/model/tool-name';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isCallable } from '../listed';
import { wiredTools } from '../workflow-tools';
import { adviceOn } from './advice';
import {
	addCounts,
	countsOf,
	mostFirst,
	type CallCounts,
	type FailedCall,
	type ShownIn,
	type StoredCall,
} from './call';
import { callsIn, cutTools, remoteToolsIn, runsIn, unrecordedCalls } from './execution';
import { gapOf, GAPS, type Kept } from './gaps';
import { failureOfJob, Jobs } from './jobs';
import { inputNamesOf, inputsNamedBy, provesTool, UNKNOWN_TOOL } from './names';

export { allRunsIn, notSaved, prunedBefore, surelyKept, type Kept, type Retention } from './gaps';

export interface ToolReport {
	tool: string;
	calls: number;
	failed: number;
	repaired: number;
	unfinished?: number;
	cut?: number;
	codes: Record<string, number>;
	inputs: Record<string, number>;
	callers: Record<string, number>;
	advice?: string;
	examples: FailedCall[];
}

export interface ReportScope {
	/** In milliseconds since 1970. */
	since: number;
	/** Whether executions that were started in the editor count. */
	includeTests: boolean;
	kept: Kept;
	/** The address at which users open n8n, without a slash at its end. */
	editorUrl: string;
	/** Undefined for an execution that is gone, or that the API key may not read. */
	fetchExecution: (id: string) => Promise<JsonObject | undefined>;
}

const TEST_MODES = ['manual', 'evaluation'];

/** Execute step on a Toolbox lists its tools in an envelope with this name. That is no call. */
const OVERVIEW = 'toolbox';

/** The workflow as it was when an execution ran. */
interface StoredVersion {
	text: string;
	nodes: Map<string, WorkflowNode>;
	inputsByTool: Map<string, string[] | undefined>;
	/** The names that would fetch the result of a tool's job. */
	resultTools: Set<string>;
}

function readVersion(text: string): StoredVersion {
	const workflows = readWorkflows(JSON.parse(text));
	const tools = workflows.flatMap(wiredTools).filter(isCallable);
	return {
		text,
		nodes: new Map(workflows.flatMap(({ nodes }) => nodes).map((node) => [node.name, node])),
		inputsByTool: new Map(tools.map((tool) => [tool.name, inputNamesOf(tool)])),
		resultTools: new Set(tools.map(({ name }) => resultName(name))),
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
		cut: counts.cut || undefined,
		codes: Object.fromEntries(mostFirst(counts.codes)),
		inputs: Object.fromEntries(mostFirst(counts.inputs)),
		callers: Object.fromEntries(mostFirst(counts.callers)),
		advice: adviceOn(counts),
		examples: counts.examples,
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
	/** The start of the oldest execution so far that n8n's limits cannot have reached. */
	oldest?: number;

	private readonly byTool = new Map<string, CallCounts>();
	private readonly realTools = new Set<string>();
	private readonly executions = { read: 0, tests: 0 };
	private readonly missing = new Map<keyof typeof GAPS, { amount: number; url: string }>();
	private readonly jobs = new Jobs();
	private version?: StoredVersion;

	constructor(private readonly scope: ReportScope) {}

	/** Counts the calls of one page. Returns whether the next page may be in the period too. */
	async addPage(page: unknown[]): Promise<boolean> {
		const { since, kept } = this.scope;
		let isInPeriod = true;
		for (const execution of page.map(asObject)) {
			const at = this.timeOf(execution);
			if (!at) continue;
			if (at >= kept.time && Number(execution.id) > kept.id) this.oldest = at;
			isInPeriod = at >= since;
			if (isInPeriod) await this.add(execution, this.placeOf(execution, at));
		}
		return isInPeriod;
	}

	tools(): ToolReport[] {
		const shown = new Map<string, CallCounts>();
		for (const [tool, counts] of this.byTool)
			addCounts(shown, tool && this.realTools.has(tool) ? tool : UNKNOWN_TOOL, counts);
		return [...shown].map(itemOf).sort(worstFirst);
	}

	gaps(): string[] {
		return [...this.missing].map(
			([gap, { amount, url }]) => `${GAPS[gap](amount)} See the newest (${url}).`,
		);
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

	/** An execution that was stopped in the queue has only an end. One that still waits there has neither time. */
	private timeOf(execution: JsonObject): number | undefined {
		const stored = Date.parse(String(execution.startedAt ?? execution.stoppedAt));
		return stored || unrecordedCalls(execution, this.versionOf(execution).nodes)[0]?.at;
	}

	private placeOf({ id, workflowId }: JsonObject, at: number): ShownIn {
		const path = ['workflow', workflowId, 'executions', id].map(String).map(encodeURIComponent);
		return { at, execution_id: String(id), url: [this.scope.editorUrl, ...path].join('/') };
	}

	private miss(gap: keyof typeof GAPS, place: ShownIn): void {
		const { amount, url } = this.missing.get(gap) ?? { amount: 0, url: place.url };
		this.missing.set(gap, { amount: amount + 1, url });
	}

	private async add(execution: JsonObject, place: ShownIn): Promise<void> {
		const isTest = TEST_MODES.includes(String(execution.mode));
		if (isTest && !this.scope.includeTests) return void this.executions.tests++;
		const unrecorded = unrecordedCalls(execution, this.versionOf(execution).nodes);
		const gap = unrecorded.length === 0 && gapOf(execution);
		if (gap) this.miss(gap, place);
		else await this.countCalls(execution, place, unrecorded);
	}

	private async countCalls(
		execution: JsonObject,
		place: ShownIn,
		unrecorded: StoredCall[],
	): Promise<void> {
		this.executions.read++;
		const { nodes, inputsByTool, resultTools } = this.versionOf(execution);
		const runs = runsIn(execution, nodes);
		for (const tool of remoteToolsIn(runs)) this.realTools.add(tool);
		const newestFirst = [...unrecorded, ...callsIn(runs, nodes, cutTools(execution))].sort(
			(a, b) => (b.at ?? 0) - (a.at ?? 0),
		);
		for (const call of newestFirst) {
			const isListed = inputsByTool.has(call.tool);
			if (execution.mode === 'manual' && call.tool === OVERVIEW && !isListed) continue;
			if (isListed || provesTool(call)) this.realTools.add(call.tool);
			const inputs = inputsNamedBy(call, inputsByTool.get(call.tool));
			const job = this.jobs.leftBy(call, resultTools.has(call.tool));
			const [ended, shownIn] = job ? await this.afterJob(job, call, place) : [call, place];
			addCounts(this.byTool, call.tool, countsOf(ended, inputs, shownIn));
		}
	}

	/** A call whose job has failed counts as failed, and links to the job's execution. */
	private async afterJob(
		id: string,
		call: StoredCall,
		place: ShownIn,
	): Promise<[StoredCall, ShownIn]> {
		const job = await this.scope.fetchExecution(id);
		if (!job) this.miss('job', place);
		const code = job && failureOfJob(job);
		return code ? [{ ...call, code }, this.placeOf(job, place.at)] : [call, place];
	}

	/** Most executions ran the same workflow as the one before, which is then not read again. */
	private versionOf({ workflowData }: JsonObject): StoredVersion {
		const { nodes, connections } = asObject(workflowData);
		const text = JSON.stringify({ nodes, connections });
		if (this.version?.text !== text) this.version = readVersion(text);
		return this.version;
	}
}
