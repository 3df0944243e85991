// Any node that n8n turns into a tool: Gmail, HTTP Request, AI Agent Tool, community nodes.
import { asText } from '../../json';
import { splitWords } from '../../words';
import { fromAiCalls, inputsOfCalls, keyFault } from '../inputs/from-ai';
import { shortType } from '../model/roles';
import { literal, type SavedNode } from '../model/workflow';
import type { NodeTool } from './kind';

/** A node with operations writes its own description unless it is set to "Set Manually". */
export function describesItself({ parameters }: SavedNode): boolean {
	const hasOperations = 'resource' in parameters || 'operation' in parameters;
	return (parameters.descriptionType ?? (hasOperations ? 'auto' : 'manual')) === 'auto';
}

/** Writes a stand-in, such as "Uses gmail: send message.", because an export lacks n8n's own description. */
function summaryOf(node: SavedNode): string {
	const { parameters } = node;
	const words = (text: string): string => splitWords(text).join(' ');
	const app = words(shortType(node).replace(/Tool$/, ''));
	const action = words([parameters.operation, parameters.resource].map(literal).join(' '));
	return action ? `Uses ${app}: ${action}.` : `Uses ${app}.`;
}

/** Describes the tool of an app node. Its inputs are the node's `$fromAI` calls. */
export function describeAppNode(node: SavedNode): Omit<NodeTool, 'name'> {
	const calls = fromAiCalls(node.parameters);
	const { inputSchema, fault } = inputsOfCalls(calls);
	return {
		written: describesItself(node) ? undefined : asText(node.parameters.toolDescription),
		summary: summaryOf(node),
		inputSchema,
		fault: fault ?? keyFault(calls),
	};
}
