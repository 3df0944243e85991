import {
	NodeApiError,
	NodeOperationError,
	type IExecuteFunctions,
	type INodeExecutionData,
} from 'n8n-workflow';

import {
	DescriptionError,
	problemOf,
	refusalBy,
	toolNotFound,
	ToolNotFoundError,
	type ErrorEnvelope,
} from '../../core';
import { ApiUnavailableError } from './api';
import { asItemJson } from './items';

export function messageOf(error: unknown): string {
	// A stored error is a plain object.
	return String((error as Partial<Error> | undefined)?.message ?? error);
}

export const misconfiguredBy = (error: unknown): ErrorEnvelope => refusalBy(problemOf(error));

export function toNodeError(
	context: Pick<IExecuteFunctions, 'getNode'>,
	error: unknown,
	itemIndex: number,
): Error {
	if (error instanceof NodeOperationError || error instanceof NodeApiError) return error;
	const isDescription = error instanceof DescriptionError;
	const message = `${isDescription ? 'The ATDF description cannot be read. ' : ''}${messageOf(error)}`;
	const description = isDescription
		? 'Correct the description at that line and run the node again.'
		: undefined;
	const nodeError = new NodeOperationError(context.getNode(), message, { itemIndex, description });
	// n8n swaps a message for a stock one when it holds a word such as ENOENT.
	nodeError.message = message;
	return nodeError;
}

/**
 * Makes the envelope for an error. An unknown tool is the caller's mistake and always gets one. Any other
 * error is thrown, unless the node is set to continue on error.
 */
export function refusalFor(
	context: IExecuteFunctions,
	error: unknown,
	itemIndex: number,
): ErrorEnvelope {
	if (error instanceof ToolNotFoundError) return toolNotFound(error);
	if (!context.continueOnFail()) throw toNodeError(context, error, itemIndex);
	return error instanceof ApiUnavailableError ? error.envelope : misconfiguredBy(error);
}

/**
 * Runs `run`, and handles what it throws with `refusalFor`. Under "continue on error", n8n itself would pass
 * the input on as if nothing had failed.
 */
export async function orRefusal(
	context: IExecuteFunctions,
	run: () => Promise<INodeExecutionData[]> | INodeExecutionData[],
): Promise<INodeExecutionData[]> {
	try {
		return await run();
	} catch (error) {
		return [{ json: asItemJson(refusalFor(context, error, 0)), pairedItem: { item: 0 } }];
	}
}
