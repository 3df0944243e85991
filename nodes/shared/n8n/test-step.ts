// For "Execute step" n8n runs a single tool by putting a node of this name in its parent's place.
import type { INode } from 'n8n-workflow';

import type { ToolContext } from './internals';

export function isTestStep(context: ToolContext): boolean {
	return (context as { parentNode?: INode }).parentNode?.name === 'PartialExecutionToolExecutor';
}
