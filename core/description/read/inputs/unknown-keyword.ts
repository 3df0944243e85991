// What becomes of a key in a schema that is no keyword. If it may be a constraint, it is an error.
import { isObject } from '../../../json';
import { KEYWORDS } from '../../../schema/keywords';
import { fold, misspellings } from '../../../words';
import { IGNORED, isNote, type Field } from '../yaml/field';

export const INPUT_KEYS = ['name', 'schema'];
/** Keywords that only document, and never decide whether a value is valid. */
export const DESCRIBING =
	'description title $schema $comment examples example deprecated readOnly contentEncoding contentMediaType discriminator solution'.split(
		' ',
	);
const UNSUPPORTED = ['$dynamicRef', '$recursiveRef'];
/** OpenAPI's, and those of generators. */
const DOCUMENTATION = ['xml', 'externalDocs', 'markdownDescription'];
// `id`, `note` and `when` are one letter from `$id`, `not` and `then`, and far from their meaning.
const MISSPELLABLE = [...KEYWORDS.keys()].filter(
	(name) => !['$id', 'if', 'not', 'then'].includes(name),
);

/** Words from other formats that would drop a constraint if they were ignored. */
const MEANT = new Map(
	Object.entries({
		'"minimum", "minLength" or "minItems"': 'min minvalue minlen',
		'"maximum", "maxLength" or "maxItems"': 'max maxvalue maxlen',
		'"enum"': 'options choices values allowed allowedvalues',
		'"pattern"': 'regex regexp',
		'"required"': 'mandatory',
		'"default"': 'defaultvalue',
		'"uniqueItems"': 'unique',
		'"sensitive" or "synonyms" at the top level': 'sensitive synonyms',
	}).flatMap(([meant, words]) => words.split(' ').map((word) => [word, meant] as const)),
);

export function readUnknown(field: Field, isInput: boolean): unknown {
	const { key } = field;
	if (isNote(key)) return field.value;
	if (key === 'solution' && !isObject(field.value)) return field.text();
	if (UNSUPPORTED.includes(key)) field.fail(`"${key}" is not supported. Use "$ref".`);
	const isProperty = !field.get('type').isEmpty;
	if (DOCUMENTATION.includes(key) && !isProperty) return field.value;

	const near = misspellings(key, [
		...MISSPELLABLE,
		'optional',
		...(isInput ? [...INPUT_KEYS, 'solution'] : []),
	]);
	const meant = MEANT.get(fold(key)) ?? (near[0] && `"${near[0]}"`);
	const slip = `Unknown key "${key}". Did you mean ${meant}?`;
	if (near.length > 0 && near.every((name) => DESCRIBING.includes(name)) && !isProperty) {
		field.warn(`${slip} ${IGNORED}`);
		return undefined;
	}
	if (meant && near[0] !== key) field.fail(slip);
	if (isProperty)
		field.fail(`"${key}" looks like an input. Indent it directly under "properties".`);
	if (isInput)
		field.fail(
			`Unknown key "${key}" in an input. Use a JSON Schema keyword, or write "x-${key}" for a note.`,
		);
	field.warn(`"${key}" is not a JSON Schema keyword, so it is not checked.`);
	return field.value;
}
