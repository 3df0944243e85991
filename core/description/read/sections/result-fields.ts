import { withoutUndefined } from '../../../json';
import { pathMistake, pathsIn, plainPath, type ResultFields } from '../../result-fields';
import type { Field } from '../yaml/field';

const KEYS = ['keep', 'hide'];

/** `hide: iban, pan` is one text in YAML, and is read as the list that was meant. */
function readPaths(field: Field): string[] | undefined {
	if (field.isEmpty) return undefined;
	const paths =
		typeof field.value === 'string' ? pathsIn(field.value) : field.words().map(plainPath);
	const mistake = pathMistake({ hide: paths });
	return mistake ? field.fail(mistake) : paths;
}

/** Every mistake here is an error, because a warning would let the hidden fields through. */
export function readResultFields(tool: Field): ResultFields | undefined {
	const field = tool.get('result_fields');
	const stray = tool.first(...KEYS);
	if (field.value !== undefined && !stray.isEmpty)
		stray.fail(`"${stray.key}" belongs to "result_fields". Indent it.`);
	field.only(KEYS, '"result_fields"');
	const [keep, hide] = KEYS.map((key) => readPaths(field.get(key)));
	return keep || hide?.length ? withoutUndefined({ keep, hide }) : undefined;
}
