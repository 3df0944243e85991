// What a node is certain to do, from its type and parameters. Its name is never evidence.
import type { Effect } from '../description/effect';
import { hasRole } from './model/roles';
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
