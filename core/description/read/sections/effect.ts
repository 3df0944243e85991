// Reads `effect`. A mistake is only a warning, because stored descriptions may use the key otherwise.
import { asText, omit, type JsonObject } from '../../../json';
import { clip, didYouMean, show } from '../../../words';
import { annotationsOf, effectOf, effectOfAnnotations, EFFECTS } from '../../effect';
import type { Tool } from '../../tool';
import { IGNORED, type Field } from '../yaml/field';

/** Reads `effect`. Where `annotations` contradict it, both are set to the more harmful of the two. */
export function readEffect(
	field: Field,
	annotations: JsonObject,
): Pick<Tool, 'effect' | 'annotations'> {
	if (field.isEmpty) return { annotations };
	const written = EFFECTS.find((effect) => effect === asText(field.value)?.toLowerCase());
	if (!written) {
		const value = clip(JSON.stringify(field.value), 80);
		field.warn(
			`"effect" must be reads, adds or changes, not ${value}.${didYouMean(show(field.value), EFFECTS)} ${IGNORED}`,
		);
		return { annotations };
	}
	const declared = { effect: written, annotations };
	const claimed = effectOfAnnotations(declared);
	if (claimed === written) return declared;
	const effect = effectOf(declared) ?? written;
	field.warn(
		`"effect" says "${written}", but the annotations say "${claimed}". The tool counts as "${effect}". Correct one of the two.`,
	);
	const others = omit(annotations, ['readOnlyHint', 'destructiveHint']);
	return { effect, annotations: { ...others, ...annotationsOf(effect) } };
}
