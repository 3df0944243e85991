// n8n's Postgres node answers `{ success: true }` whenever a write returns no row, also if it has matched none.
import type { Tool } from '../description/tool';
import { canonical } from '../json';
import { declaredForNothing } from '../result/failures/declared';
import type { ResultItem } from '../result/judge';
import { hasRole } from './model/roles';
import type { SavedNode } from './model/workflow';

const COMMENTS_AND_TEXTS = /--.*|\/\*[^]*?\*\/|'[^']*'/g;

function queryOf(node: SavedNode): string {
	const { operation, query } = node.parameters;
	const isQuery = hasRole(node, 'postgres') && operation === 'executeQuery';
	return isQuery ? String(query).replace(COMMENTS_AND_TEXTS, ' ') : '';
}

/** Whether the node gives the rows that it changes, so that a bare success means that there were none. */
export const returnsRows = (node: SavedNode): boolean => /\breturning\b/i.test(queryOf(node));

/** Whether a result is that bare success, from a tool that has a failure for finding nothing. */
export function mayBeNoRow([only, second]: ResultItem[], tool?: Tool): boolean {
	if (!tool?.failures.length || !only || second) return false;
	return (
		canonical(only.value) === canonical({ success: true }) && Boolean(declaredForNothing(tool))
	);
}

/** What the owner has to do so that the tool reports an update or a deletion that has matched no row. */
export function noRowAdvice(node: SavedNode, tool?: Tool): string[] {
	const { operation, deleteCommand } = node.parameters;
	const deletes =
		hasRole(node, 'postgres') && operation === 'deleteTable' && deleteCommand === 'delete';
	if (!deletes && !/(^=?|;)\s*(update|delete)\s/i.test(queryOf(node))) return [];
	const steps = [
		!returnsRows(node) && 'use a query that ends in RETURNING id',
		!(tool && declaredForNothing(tool)) && 'add a failure whose When is Nothing Is Found',
	].filter(Boolean);
	if (steps.length === 0) return [];
	return [
		`"${node.name}" reports a success even when no row matches. To tell the model, ${steps.join(', and ')}.`,
	];
}
