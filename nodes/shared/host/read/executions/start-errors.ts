// n8n has no error classes for a sub-workflow that cannot start or was stopped, only messages.
import { messageOf } from '../../../errors';

const CANNOT_START: Array<[RegExp, string]> = [
	[/^Workflow does not exist/, 'Its sub-workflow does not exist.'],
	[/^Workflow is not active/, 'Its sub-workflow is not published, or does not exist.'],
	[
		/^Missing node to start execution/,
		'Its sub-workflow has no "When Executed by Another Workflow" trigger.',
	],
	[
		/^The sub-workflow \(.*\) cannot be called by/,
		"Its sub-workflow's settings do not allow this caller.",
	],
	[
		/^The workflow has issues|^The '.*' node has issues|^\d+ nodes have issues|^Unrecognized node type/,
		'A node in its sub-workflow is not set up.',
	],
];

/** What the owner has to fix, if that is what the error says. */
export function setUpFault(error: unknown): string | undefined {
	const message = messageOf(error);
	// A node inside the sub-workflow may fail with the same words about a workflow of its own.
	if ((error as { node?: unknown }).node && /^Workflow /.test(message)) return undefined;
	return CANNOT_START.find(([pattern]) => pattern.test(message))?.[1];
}

/** A run that n8n stops at the workflow's time limit comes back as a stock error that names no execution. */
export function wasStopped(error: unknown): boolean {
	const { node, executionId } = error as { node?: unknown; executionId?: string };
	if (messageOf(error) === 'An error occurred') return executionId === undefined;
	return !node && messageOf(error).startsWith('The execution was cancelled');
}
