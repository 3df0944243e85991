import { canonical, isObject } from '../../json';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import type { Place } from '../check/faults';
import { AS_LIST } from './list';
import type { Attempt, Log, Walk } from './walk';

export function visitUnion(
	walk: Walk,
	schema: Schema,
	branches: Schema[],
	value: unknown,
	at: Place,
	log: Log,
	union: View,
): unknown {
	const isAccepted = (candidate: unknown): boolean => walk.graph.accepts(schema, candidate);
	const tryBranch = (branch: Schema): Attempt => walk.attempt(branch, value, at, union);
	let chosen: Attempt | undefined;
	if (isAccepted(value)) {
		const fitting = branches.filter((branch) => walk.graph.accepts(branch, value));
		const attempts = fitting.map(tryBranch).filter((attempt) => isAccepted(attempt.value));
		// If several branches accept the value, the one that changes it least is chosen.
		const isLoose = fitting.some((branch) => walk.graph.view(branch).isFreeForm) && isObject(value);
		const changes = ({ log: { notes, faults } }: Attempt): number => notes.total + 2 * faults.total;
		if (!isLoose) chosen = attempts.sort((a, b) => changes(a) - changes(b))[0];
	} else {
		// A number is tried only on branches that take it, if there are any. One that is out of range
		// must not pass as text.
		const numeric =
			typeof value === 'number'
				? branches.filter((branch) => hasType(walk.graph.view(branch).types, value))
				: [];
		const attempts = new Map(
			(numeric.length > 0 ? numeric : branches).map((branch) => [branch, tryBranch(branch)]),
		);
		const fitting = [...attempts.values()].filter((attempt) => isAccepted(attempt.value));
		// A branch that wraps the value in a list is used only if no other branch fits.
		const unlisted = fitting.filter(({ log: { notes } }) => notes.kept[0]?.text !== AS_LIST);
		const accepted = unlisted.length > 0 ? unlisted : fitting;
		const isAmbiguous =
			accepted.length > 1 && new Set(accepted.map((each) => canonical(each.value))).size > 1;
		if (isAmbiguous) return value;
		const closest = (): Schema | undefined =>
			walk.explainer.closest([...attempts.keys()], (branch) => attempts.get(branch)?.value, at);
		chosen = accepted[0] ?? attempts.get(closest() ?? false);
	}
	if (chosen) log.addAll(chosen.log);
	return chosen ? chosen.value : value;
}

/**
 * Repairs an object by the conditional schemas that apply, such as `then`. These declare only some
 * of its keys, so undeclared keys are kept meanwhile.
 */
export function visitConditions(
	walk: Walk,
	view: View,
	value: unknown,
	at: Place,
	log: Log,
): unknown {
	const { unknownFields } = walk;
	walk.unknownFields = 'keep';
	const result = walk.graph
		.conditionalSchemas(view, value)
		.reduce(
			(current, schema) =>
				walk.graph.accepts(schema, current)
					? current
					: walk.visit(schema, current, at, log, false, view),
			value,
		);
	walk.unknownFields = unknownFields;
	return result;
}
