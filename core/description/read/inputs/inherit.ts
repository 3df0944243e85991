// Fills a schema that has just been read with what the node's own schema says and the author does not.
import { asObject, getOwn, isList, isObject, setOwn, type JsonObject } from '../../../json';
import { jsonType, requiredOf, typesOf } from '../../../schema/keywords';

/** The keywords that say of which type a value is, without `type`. */
export const TYPING_KEYWORDS = ['enum', 'const', '$ref', 'anyOf', 'oneOf', 'allOf'];
const MEANING = ['description', 'title'];
const NARROWING = ['enum', 'const', 'format', 'pattern', 'minLength'];
const MAPS_OF_DEFINITIONS = ['$defs', 'definitions'];

/** Whether the node's keywords still apply. A `pattern` of its text says nothing of a number. */
function keepsType(written: JsonObject, own: JsonObject): boolean {
	if (!['type', ...TYPING_KEYWORDS].some((keyword) => keyword in written)) return true;
	const values = 'const' in written ? [written.const] : written.enum;
	const types = typesOf(written) ?? (isList(values) ? values.map(jsonType) : undefined);
	const taken = typesOf(own) ?? [];
	const isTaken = (type: string): boolean =>
		taken.includes(type) || (type === 'integer' && taken.includes('number'));
	return types?.every(isTaken) ?? false;
}

function forEachPair(
	written: JsonObject,
	own: JsonObject,
	visit: (written: JsonObject, own: JsonObject) => void,
): void {
	const pairs = Object.entries(asObject(written.properties)).map(([name, schema]) => [
		schema,
		getOwn(asObject(own.properties), name),
	]);
	for (const [inner, ownInner] of [...pairs, [written.items, own.items]])
		if (isObject(inner) && isObject(ownInner)) visit(inner, ownInner);
}

function fill(written: JsonObject, own: JsonObject, keywords: string[]): void {
	for (const keyword of keywords)
		if (Object.hasOwn(own, keyword) && !Object.hasOwn(written, keyword))
			setOwn(written, keyword, own[keyword]);
}

/** Copies the node's wording, at any depth. No check changes. */
export function inheritMeaning(written: JsonObject, own: JsonObject): void {
	fill(written, own, MEANING);
	forEachPair(written, own, inheritMeaning);
}

export function inheritDefinitions(written: JsonObject, own: JsonObject): void {
	for (const key of MAPS_OF_DEFINITIONS.filter((each) => each in own))
		written[key] = { ...asObject(own[key]), ...asObject(written[key]) };
}

/** Takes over every keyword that the author has not written, at any depth. `own` must be a copy. */
export function inheritKeywords(written: JsonObject, own: JsonObject): void {
	const demanded = requiredOf(written);
	// The node's default would stand in for an argument that the author demands.
	for (const name of demanded) delete asObject(getOwn(asObject(own.properties), name)).default;
	forEachPair(written, own, (inner, ownInner) =>
		(keepsType(inner, ownInner) ? inheritKeywords : inheritMeaning)(inner, ownInner),
	);
	inheritDefinitions(written, own);
	if (isObject(own.properties))
		written.properties = { ...own.properties, ...asObject(written.properties) };
	if ('required' in own) written.required = [...new Set([...requiredOf(own), ...demanded])];
	// An empty default only makes an input optional, so no rule has to allow it.
	const isNarrowed = NARROWING.some((keyword) => keyword in written);
	fill(
		written,
		own,
		Object.keys(own).filter((key) => !(key === 'default' && own.default === '' && isNarrowed)),
	);
}
