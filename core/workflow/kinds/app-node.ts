// Any node that n8n turns into a tool: Gmail, HTTP Request, AI Agent Tool, community nodes.
import { asText } from '../../json';
import { fold, splitWords } from '../../words';
import { fromAiCalls, inputsOfCalls, keyFault } from '../inputs/from-ai';
import { shortType } from '../model/roles';
import { literal, type SavedNode } from '../model/workflow';
import type { NodeTool } from './kind';

/** A node with operations writes its own description unless it is set to "Set Manually". */
export function describesItself({ parameters }: SavedNode): boolean {
	const hasOperations = 'resource' in parameters || 'operation' in parameters;
	return (parameters.descriptionType ?? (hasOperations ? 'auto' : 'manual')) === 'auto';
}

const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

/** The two most common operations whose names differ from what the editor shows. */
const ACTIONS = new Map([
	['getAll', 'get many'],
	['executeQuery', 'execute a query'],
]);

/**
 * The sentence that n8n gives the model, such as "Get many messages in Gmail". An export does not hold
 * it, but the editor names a new node with that very sentence. For a renamed node, this builds one of the
 * same form from the operation. An export leaves a default operation out, and then only the name is left.
 */
function summaryOf(node: SavedNode): string {
	const app = splitWords(shortType(node).replace(/Tool$/, '')).map(capitalized).join(' ');
	const [, action, named = ''] = /^(.+) in (.+?)\d*$/.exec(node.name) ?? [];
	if (action && fold(named).includes(fold(app).replace(/\d+$/, ''))) return `${action} in ${named}`;

	const [operation = '', resource = ''] = [node.parameters.operation, node.parameters.resource].map(
		literal,
	);
	if (operation) {
		const words = splitWords(`${ACTIONS.get(operation) ?? operation} ${resource}`);
		return `${capitalized(words.join(' '))} in ${app}`;
	}
	if (fold(node.name).replace(/(tool)?\d*$/, '') === fold(app)) return `Use ${app}`;
	return fold(node.name).includes(fold(app)) ? node.name : `${node.name} in ${app}`;
}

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
