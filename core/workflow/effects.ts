// What a node is certain to do, from its type and parameters. Its name is never evidence.
import type { Effect } from '../description/effect';
import { base, hasRole } from './model/roles';
import { literal, type SavedNode } from './model/workflow';

const READING_METHODS = ['GET', 'HEAD'];
/** `query` and `aggregate` are missing on purpose: in some databases they can write. */
const READING_OPERATIONS =
	'get getAll getMany search list find lookup select count download readRows'.split(' ');

/** The operation of Remove Duplicates that remembers nothing. */
const WITHIN_INPUT = 'removeDuplicateInputItems';

const isOneOf = (parameter: unknown, values: string[]): boolean =>
	values.includes(literal(parameter) ?? '');

function onlyReads(node: SavedNode): boolean {
	const { method, requestMethod, operation, type } = node.parameters;
	// An export leaves out a parameter that has its default. That is GET here, and POST for GraphQL.
	if (hasRole(node, 'http'))
		return [method, requestMethod].every((each) => isOneOf(each ?? 'GET', READING_METHODS));
	if (hasRole(node, 'graphQl')) return isOneOf(requestMethod, READING_METHODS);
	if (hasRole(node, 'arrangesItems'))
		return (
			isOneOf(type ?? 'simple', ['simple', 'random']) &&
			isOneOf(operation ?? WITHIN_INPUT, [WITHIN_INPUT])
		);
	if (hasRole(node, 'readGetsData') && isOneOf(operation, ['read'])) return true;
	return hasRole(node, 'changesNothing') || isOneOf(operation, READING_OPERATIONS);
}

/**
 * What a node is certain to do, as a tool or as a step of a workflow. Only reading is ever certain: a
 * POST may search, and Code can do anything. Undefined means unknown, which counts as a write. An app
 * node whose export leaves out its default operation is unknown too.
 */
export function effectOfNode(node: SavedNode): Effect | undefined {
	return onlyReads(node) ? 'reads' : undefined;
}

/** Whether a node only sends a question and waits for a person's answer. */
export const asksPerson = ({ parameters }: SavedNode): boolean =>
	isOneOf(parameters.operation, ['sendAndWait']);

/**
 * The operations of app nodes that send nothing after an item's write. Many others do: Excel adds a row and then
 * closes its session, so a 429 may come when the row is there.
 */
const ENDING_IN_THEIR_WRITE: Array<[string, RegExp]> = [
	['github', /^(issue (create|createComment|edit|lock)|file (create|edit|delete))$/],
	['gmail', /^message send$/],
	['postgres', / (insert|update|upsert|deleteTable|executeQuery)$/],
	['slack', /^message post$/],
	['telegram', /^message send(?!AndWait)/],
	['twilio', /^sms send$/],
];

export function endsInItsWrite({
	type,
	parameters: { resource = '', operation },
}: SavedNode): boolean {
	const action = `${literal(resource)} ${literal(operation)}`;
	return ENDING_IN_THEIR_WRITE.some(
		([app, actions]) => base(`${app}(Tool)?`).test(type) && actions.test(action),
	);
}

/** Whether a node may find nothing, as a search or a Filter does. n8n then runs no node after it. */
export const mayFindNothing = (node: SavedNode): boolean =>
	hasRole(node, 'mayLeaveNothing') ||
	(onlyReads(node) && !hasRole(node, 'changesNothing') && !hasRole(node, 'arrangesItems'));
