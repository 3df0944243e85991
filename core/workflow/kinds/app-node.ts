// Any node that n8n turns into a tool: Gmail, HTTP Request, AI Agent Tool, community nodes.
import { asText } from '../../json';
import { splitWords } from '../../words';
import { fromAiCalls, inputsOfCalls, keyFault } from '../inputs/from-ai';
import { literal, type WorkflowNode } from '../model/workflow';
import { nameOfNode, type ToolKind } from './kind';

/** A node with operations writes its own description unless it is set to "Set Manually". */
export function describesItself({ parameters }: WorkflowNode): boolean {
	const hasOperations = 'resource' in parameters || 'operation' in parameters;
	return (parameters.descriptionType ?? (hasOperations ? 'auto' : 'manual')) === 'auto';
}

/** n8n's own wording is in the node's type, which an export does not have. */
function summaryOf({ type, parameters }: WorkflowNode): string {
	const words = (text: string): string => splitWords(text).join(' ');
	const app = words(type.replace(/Tool$/, ''));
	const action = words([parameters.operation, parameters.resource].map(literal).join(' '));
	return action ? `Uses ${app}: ${action}.` : `Uses ${app}.`;
}

export const APP_NODE: ToolKind = {
	matches: ({ type }) => type.endsWith('Tool'),
	names: (node) => [nameOfNode(node)],
	offers(node) {
		const calls = fromAiCalls(node.parameters);
		const { inputSchema, fault } = inputsOfCalls(calls);
		return [
			{
				name: nameOfNode(node),
				written: describesItself(node) ? undefined : asText(node.parameters.toolDescription),
				summary: summaryOf(node),
				inputSchema,
				fault: fault ?? keyFault(calls),
			},
		];
	},
};
