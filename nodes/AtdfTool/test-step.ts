// "Execute step" in the editor, where the author calls the tool and not an agent.
import { NodeOperationError, type INode, type ISupplyDataFunctions } from 'n8n-workflow';

import { isObject, parseJson } from '../../core';
import { toNodeError } from '../shared/errors';
import type { Setup } from './setup';

/** n8n runs a single tool by putting a node of this name in its parent's place. */
export function isTestStep(context: ISupplyDataFunctions): boolean {
	return (context as { parentNode?: INode }).parentNode?.name === 'PartialExecutionToolExecutor';
}

/** Here a broken set-up is a node error: there is no server to take down, and a green tick would mislead. */
export function testArguments(
	context: ISupplyDataFunctions,
	setup: Setup,
	itemIndex: number,
): unknown {
	if (setup.problem) throw toNodeError(context, setup.cause, itemIndex);
	const given = context.getNodeParameter('testArguments', itemIndex, '{}');
	const args = typeof given === 'string' ? parseJson(given.trim() || '{}') : given;
	if (isObject(args)) return args;
	throw new NodeOperationError(context.getNode(), 'Test Arguments is not a JSON object', {
		description: 'Write the inputs as JSON, such as { "order_id": "A-1042" }.',
	});
}
