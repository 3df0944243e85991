// Serves AI Agent 3. The Toolbox checks a call and returns a request; n8n's engine runs the tool's node, with its
// session, retries and pauses; and the Toolbox is run again to make the envelope from the response.
import {
	NodeConnectionTypes,
	type EngineRequest,
	type EngineResponse,
	type IExecuteFunctions,
	type INode,
	type INodeExecutionData,
	type ITaskData,
} from 'n8n-workflow';

import { declined, hasRole, isKind, notReviewed, omit, readText, Secrets } from '../../core';
import { failedRequest, outputOf, serveRequest } from '../shared/call/execute';
import type {
	Deferred,
	DoneOrDeferred,
	CallHost,
	Offer,
	Offers,
	WrittenEnvelope,
} from '../shared/call/offer';
import { envelopeFor } from '../shared/call/pipeline';
import { writeCall } from '../shared/call/write';
import {
	checkItem,
	currentItem,
	itemFields,
	replaceItem,
} from '../shared/host/patches/trusted-items';
import { reviewIn } from '../shared/host/read/human-review';
import { internal, unsupported } from '../shared/host/read/internals';
import { asItemJson } from '../shared/items';
import { itemsOf } from '../shared/toolbox/run/responses';
import { wayOf, withRows } from '../shared/toolbox/run/runners';

function nodeNamed(context: IExecuteFunctions, name: string): INode {
	const node = internal(context, 'workflow').getNode(name);
	if (node) return node;
	throw unsupported(`the node "${name}"`);
}

function requestFor(context: IExecuteFunctions, deferred: Deferred): EngineRequest {
	const { nodeName, toolName, input, fields, limits } = deferred.reviews[0] ?? deferred.step;
	const node = nodeNamed(context, nodeName);
	replaceItem(context, (field) =>
		'only' in fields ? fields.only.includes(field) : !fields.without.includes(field),
	);
	wayOf(node).prepare?.(context);
	// The engine adds the ID to the item, and a remote MCP server that takes any key would get it as an argument.
	const hidesId = 'only' in fields && isKind(node, 'remoteServer');
	const id = (hidesId ? undefined : currentItem(context).toolCallId) as string;
	const metadata = { itemIndex: 0, toolName, atdfLimits: limits };
	const type = NodeConnectionTypes.AiTool;
	return {
		actions: [
			{ actionType: 'ExecutionNodeAction', nodeName, input: asItemJson(input), type, id, metadata },
		],
		metadata: { ...deferred, itemFields: itemFields(context) },
	};
}

function afterReview(deferred: Deferred, run: ITaskData): DoneOrDeferred {
	const { isApproved, feedback } = reviewIn(run);
	if (isApproved && !run.error)
		return { deferred: { ...deferred, reviews: deferred.reviews.slice(1) } };
	const envelope = run.error ? notReviewed(run.error) : declined(feedback);
	return writeCall(deferred.named, { envelope });
}

async function afterTool(
	context: IExecuteFunctions,
	{ step, checked }: Deferred,
	run: ITaskData,
): Promise<WrittenEnvelope> {
	const json = itemsOf(run)[0]?.json ?? {};
	const { subExecution } = run.metadata ?? {};
	if (!checked)
		return { json, fault: run.error?.message, metadata: subExecution && { subExecution } };
	const { setup, values, repairs, startedAt } = checked;
	const node = nodeNamed(context, step.nodeName);
	const result = hasRole(node, 'atdf')
		? readText(json)
		: withRows(
				await wayOf(node).read({ context, node, run, input: step.input }),
				node,
				setup.options,
			);
	const secrets = new Secrets(setup.tool, values);
	return await envelopeFor(context, { ...setup, node }, result, { secrets, repairs }, startedAt);
}

/** A response is read once. It can only finish the call that asked for it, and never starts another. */
async function resume(
	context: IExecuteFunctions,
	response?: EngineResponse<unknown>,
): Promise<DoneOrDeferred> {
	const own = internal(context, 'executeData');
	own.metadata = omit({ ...own.metadata }, ['subNodeExecutionData']);
	const run = response?.actionResponses[0]?.data;
	if (!run) throw unsupported("a tool's result");
	const { itemFields: given, ...deferred } = response.metadata as Deferred & {
		itemFields?: string[];
	};
	checkItem(context, given);
	return deferred.reviews.length > 0
		? afterReview(deferred, run)
		: await afterTool(context, deferred, run);
}

const callOrDefer = async (offer: Offer, args: unknown, host: CallHost): Promise<DoneOrDeferred> =>
	await offer.call(args, { ...host, canDefer: true });

export async function executeToolbox(
	context: IExecuteFunctions,
	offers: Offers,
	response?: EngineResponse<unknown>,
): Promise<INodeExecutionData[][] | EngineRequest> {
	try {
		const given = context.getExecuteData().metadata?.nodeWasResumed
			? await resume(context, response)
			: await serveRequest(context, offers, callOrDefer);
		return 'deferred' in given ? requestFor(context, given.deferred) : [outputOf(context, given)];
	} catch (error) {
		return [outputOf(context, failedRequest(context, error))];
	}
}
