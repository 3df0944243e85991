// What a tool changes. A description says it with `effect`, or with MCP's annotations.
import type { JsonObject } from '../json';

/** The values of `effect`, from the least to the most harmful. */
export const EFFECTS = ['reads', 'adds', 'changes'] as const;

/** `reads` changes nothing, `adds` creates or sends, and `changes` overwrites or deletes. */
export type Effect = (typeof EFFECTS)[number];

interface Declaration {
	effect?: Effect;
	annotations: JsonObject;
}

const ANNOTATIONS: Record<Effect, JsonObject> = {
	reads: { readOnlyHint: true },
	adds: { readOnlyHint: false, destructiveHint: false },
	changes: { readOnlyHint: false, destructiveHint: true },
};

export function annotationsOf(effect: Effect): JsonObject {
	return { ...ANNOTATIONS[effect] };
}

/** In MCP, `destructiveHint` counts only for a tool that is not read-only, and is true by default. */
function effectOfHints({ readOnlyHint, destructiveHint }: JsonObject): Effect | undefined {
	if (readOnlyHint === true) return 'reads';
	if (destructiveHint === false) return 'adds';
	return readOnlyHint === false || destructiveHint === true ? 'changes' : undefined;
}

/** The effect that the annotations claim beside `effect`, which fills in what they leave out. */
export function effectOfAnnotations({ effect, annotations }: Declaration): Effect | undefined {
	const isOverruled = effect === 'reads' && annotations.destructiveHint === true;
	return effectOfHints({ ...(effect && !isOverruled && ANNOTATIONS[effect]), ...annotations });
}

/**
 * What a tool changes, or undefined if its description does not say. Where `effect` and the
 * annotations contradict each other, the more harmful of the two counts.
 */
export function effectOf(tool: Declaration): Effect | undefined {
	const claims = [tool.effect, effectOfAnnotations(tool)];
	return EFFECTS.findLast((effect) => claims.includes(effect));
}

/**
 * The effect to put into words. `readOnlyHint: false` alone gives none: `effectOf` assumes the worst
 * of such a tool, but its author has not called it destructive.
 */
export function statedEffectOf(tool: Declaration): Effect | undefined {
	const { readOnlyHint, destructiveHint } = tool.annotations;
	const isAssumed = !tool.effect && readOnlyHint === false && destructiveHint === undefined;
	return isAssumed ? undefined : effectOf(tool);
}

export function isIdempotent({ annotations }: Declaration): boolean {
	return annotations.idempotentHint === true;
}
