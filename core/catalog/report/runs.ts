// Reads one stored run of a tool node as a call.
import { readEnvelope } from '../../envelope/read';
import { unwrap } from '../../envelope/unwrap';
import { ticketOf } from '../../jobs/ticket';
import { asList, asObject, asText, isObject, parseJson, type JsonObject } from '../../json';
import { hasError } from '../../result/failures/shapes';
import { readText } from '../../result/tool-text';
import { isKind, kindOf, offeredNames } from '../../workflow/kinds';
import { resultName } from '../../workflow/model/tool-name';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { FAILED, outcomeOf, UNFINISHED, type StoredCall } from './call';

/** The items on the first connection of this type, in a run's `data` or `inputOverride`. */
export const itemsOf = (connections: unknown, type: 'main' | 'ai_tool'): JsonObject[] =>
	asList(asList(asObject(connections)[type])[0]).map((item) => asObject(asObject(item).json));

const inputOf = (run: JsonObject): JsonObject => itemsOf(run.inputOverride, 'ai_tool')[0] ?? {};

/** Until a run ends, n8n stores its input in place of its output. */
const hasEnded = ({ executionStatus }: JsonObject): boolean =>
	executionStatus === 'success' || executionStatus === 'error';

/** Which of a node's several tools ran. AI Agent 3 logs the name, and the others an object with it. */
export function toolNameIn(run: JsonObject): string | undefined {
	const { tool } = inputOf(run);
	return asText(isObject(tool) ? tool.name : tool);
}

/** Whether the arguments hold the job of this sub-execution, at any depth. */
function asksForJob(args: JsonObject, executionId: string | undefined): boolean {
	const words = JSON.stringify(args).match(/[^\s"\\]+/g) ?? [];
	return executionId !== undefined && words.some((w) => ticketOf(w)?.executionId === executionId);
}

/** The arguments of the tool that ran. `call_tool` has them under `arguments`, beside its name. */
const argumentsOf = (input: JsonObject, tool: string): JsonObject =>
	input.name === tool && isObject(input.arguments) ? input.arguments : input;

function ownCall(node: WorkflowNode, run: JsonObject): StoredCall | undefined {
	const [output] = hasEnded(run) ? itemsOf(run.data, 'ai_tool') : [];
	const envelope = readEnvelope(output)?.envelope;
	if (!envelope) {
		// A Toolbox also has such a run when it asks n8n's engine to run a tool, beside the one that answers.
		if (isKind(node, 'toolbox')) return undefined;
		return { tool: offeredNames(node)[0] ?? '', ...(run.error ? FAILED : { code: UNFINISHED }) };
	}
	const tool = asText(envelope.meta.tool) ?? '';
	const input = inputOf(run);
	const call = { tool, args: argumentsOf(input, tool), ...outcomeOf(envelope) };
	if (!asksForJob(input, envelope.meta.execution_id)) return call;
	// A job's result has the name and the repairs of the call that started the job.
	return { ...call, tool: resultName(tool), isRepaired: false };
}

/** A row may have a column named `error`. It is n8n's only if it is alone, or the node may continue. */
function isErrorItem({ onError = 'stopWorkflow' }: WorkflowNode, item: unknown): boolean {
	if (!isObject(item) || !hasError(item)) return false;
	return onError !== 'stopWorkflow' || Object.keys(item).length === 1;
}

function bareOutcome(node: WorkflowNode, run: JsonObject): Omit<StoredCall, 'tool'> {
	if (run.error) {
		// MCP Client Tool makes the text of a remote server's error its message.
		const sent = readEnvelope(parseJson(String(asObject(run.error).message)))?.envelope;
		return sent?.status === 'error' ? outcomeOf(sent) : FAILED;
	}
	if (!hasEnded(run)) return { code: UNFINISHED };
	const { response, isError } = unwrap(itemsOf(run.data, 'ai_tool'));
	const { read = readText } = kindOf(node);
	const outcomes = read(response).results.map(({ value, error }): Omit<StoredCall, 'tool'> => {
		const envelope = readEnvelope(value)?.envelope;
		if (envelope) return outcomeOf(envelope);
		return error !== undefined || isErrorItem(node, value) ? FAILED : {};
	});
	return outcomes.find(({ code }) => code) ?? (isError ? FAILED : (outcomes[0] ?? {}));
}

/** The call that a run of a tool node served. Undefined if the run is not a call of its own. */
export function callOfRun(node: WorkflowNode, run: JsonObject): StoredCall | undefined {
	if (isKind(node, 'review')) return undefined;
	if (isKind(node, 'atdfTool', 'toolbox')) return ownCall(node, run);
	const tool = isKind(node, 'remoteServer') ? toolNameIn(run) : offeredNames(node)[0];
	return { tool: tool ?? '', ...bareOutcome(node, run) };
}
