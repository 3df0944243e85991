// Chooses who runs a call: n8n's engine wherever that is possible and safe, and otherwise the tool's `invoke`.
import type { INode } from 'n8n-workflow';

import {
	declaredInputs,
	fieldsReadBy,
	hasRole,
	keepsUndeclared,
	kindOf,
	misconfigured,
	toolOfSchema,
	whyItCannotWait,
	type ErrorEnvelope,
	type JsonObject,
	type Obstacle,
} from '../../../../core';
import type { EngineStep } from '../../call/offer';
import { subNodes, typeOf } from '../../host/read/connected-tools';
import { internal, type ToolContext } from '../../host/read/internals';
import type { Inner, InnerCall } from './inner';
import { wayOf } from './runners';

interface Path {
	step?: EngineStep;
	failure?: ErrorEnvelope;
}

/** With these, the engine would end the agent's run or hide the error, where the model has to get an envelope. */
const KEEPS_ERRORS_FROM_MODEL: Array<INode['onError']> = ['stopWorkflow', 'continueErrorOutput'];

function obstacleOf({ scope, obstacle }: Inner, { until, host }: InnerCall): Obstacle | undefined {
	if (obstacle) return obstacle;
	if (until !== Infinity) return 'timeout';
	if (!host?.canDefer) return 'server';
	return internal(scope, 'workflow').settings.executionOrder === 'v1' ? undefined : 'oldOrder';
}

/**
 * The fields of the agent's item that a node and its sub-nodes read. Undefined if they might read one of
 * `inputs` instead, which the engine merges into that item. This package's nodes keep the two apart themselves.
 */
function fieldsApartFrom(
	context: ToolContext,
	node: INode,
	inputs: string[],
): string[] | undefined {
	const all = [node, ...subNodes(context, node.name)];
	const fields = fieldsReadBy(all.filter((each) => !hasRole(each, 'atdf')));
	return fields?.some((field) => inputs.includes(field)) ? undefined : fields;
}

function suitsEngine({ node, scope, waiting }: Inner): boolean {
	if (!typeOf(scope, node).execute || kindOf(node).needsInvoke?.(node)) return false;
	return waiting !== undefined || !KEEPS_ERRORS_FROM_MODEL.includes(node.onError);
}

function stepFor(inner: Inner, sent: JsonObject): EngineStep | 'sharedItem' | undefined {
	const { node, tool, scope, offer } = inner;
	const names = { nodeName: node.name, toolName: tool.name };
	if (offer) return { ...names, input: sent, fields: { only: [] } };
	const { forEngine } = wayOf(node);
	const input = forEngine ? forEngine(inner, sent) : sent;
	if (!input || !suitsEngine(inner)) return undefined;

	// Many tools take their arguments from the item, so no field of the agent's may stand in for one.
	const own = toolOfSchema(tool.name, tool.schema);
	const inputs = [...declaredInputs(own), ...Object.keys(input)];
	const read = fieldsApartFrom(scope, node, inputs);
	if (!read) return 'sharedItem';
	return { ...names, input, fields: keepsUndeclared(own) ? { only: read } : { without: inputs } };
}

/** A tool that waits for a person is never invoked: it would send its message and then hang. */
export function choosePath(inner: Inner, call: InnerCall): Path {
	const step = obstacleOf(inner, call) ?? stepFor(inner, call.input);
	if (typeof step === 'object') return { step };
	return inner.waiting
		? { failure: misconfigured(whyItCannotWait(inner.waiting, step ?? 'oldNode')) }
		: {};
}
