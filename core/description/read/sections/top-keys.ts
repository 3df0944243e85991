// Checks the keys at the top of a description. A misspelt key is an error only if ignoring it could
// change how a call is handled.
import { isObject } from '../../../json';
import { KEYWORDS } from '../../../schema/keywords';
import { didYouMean, misspellings } from '../../../words';
import { TOP_KEYS } from '../text/lines';
import { IGNORED, isNote, type Field } from '../yaml/field';

/** Keys of MCP tools that are passed on as they are. */
export const PASSED_ON = ['_meta', 'icons', 'execution'];
/** A key that is nearly one of these is only a warning, because stored descriptions may have it. */
const LATER_KEYS = ['time_zone', 'effect', 'components'];
const KNOWN = [...TOP_KEYS, ...LATER_KEYS, ...PASSED_ON];
/** Keys of JSON files that say nothing about a call. */
const HARMLESS = ['$schema', 'type'];
const DESCRIBING =
	'description when_to_use title schema_version version metadata localization prerequisites feedback examples tags annotations outputs deprecated'.split(
		' ',
	);
const INPUTS_BY_ANOTHER_NAME = ['parameters', 'params', 'arguments', 'args', 'properties'];
const HOW_TO_USE = ['inputs', 'outputs'];

/** Whether the key is a slip for one of these, which has then been reported. */
function reportSlip(field: Field, keys: string[]): boolean {
	const near = misspellings(field.key, keys);
	if (near.length === 0) return false;
	const slip = `Unknown key "${field.key}".${didYouMean(field.key, keys)}`;
	if (!near.every((key) => DESCRIBING.includes(key))) field.fail(slip);
	field.warn(`${slip} ${IGNORED}`);
	return true;
}

function checkTopKey(field: Field): void {
	const { key } = field;
	if (KNOWN.includes(key) || HARMLESS.includes(key) || isNote(key) || reportSlip(field, TOP_KEYS))
		return;
	if (INPUTS_BY_ANOTHER_NAME.includes(key))
		field.fail(`Unknown key "${key}". Did you mean "how_to_use.inputs" or "inputSchema"?`);
	if (KEYWORDS.has(key) && key !== '$comment')
		field.fail(`"${key}" belongs to an input. Indent it under one.`);
	field.warn(
		`"${key}" is not a key that this package reads, so it has no effect.${didYouMean(key, ['time_zone', 'effect'])}`,
	);
}

function checkHowToUseKey(field: Field): void {
	const { key } = field;
	if (HOW_TO_USE.includes(key) || isNote(key)) return;
	if (KNOWN.includes(key))
		field.fail(`"${key}" does not belong directly under "how_to_use". Check its indentation.`);
	if (!reportSlip(field, HOW_TO_USE))
		field.fail(`Unknown key "${key}" in "how_to_use". Use: inputs, outputs.`);
}

export function checkKeys(tool: Field): void {
	tool.entries().forEach(checkTopKey);
	tool.get('how_to_use').entries().forEach(checkHowToUseKey);
}

const DECLARING = ['how_to_use', 'inputs', 'inputSchema', 'input_schema'];

function isBareSchema(tool: Field): boolean {
	if (DECLARING.some((key) => tool.get(key).value !== undefined)) return false;
	const hasShape = !tool.first('$ref', 'allOf', 'anyOf', 'oneOf').isEmpty;
	return hasShape || tool.get('type').value === 'object' || isObject(tool.get('properties').value);
}

const isMeantForTool = (key: string): boolean =>
	INPUTS_BY_ANOTHER_NAME.includes(key) || misspellings(key, TOP_KEYS).length > 0;

/** A description may be just the JSON Schema of the arguments, with a description's keys among its own. */
export function splitSchema(entry: Field): { tool: Field; schema: Field } {
	if (!isBareSchema(entry))
		return { tool: entry, schema: entry.first('inputSchema', 'input_schema') };
	const keys = Object.keys(entry.object());
	const isSchemas = (key: string): boolean =>
		!KNOWN.includes(key) && (KEYWORDS.has(key) || !isMeantForTool(key));
	return {
		tool: entry.without(keys.filter(isSchemas)),
		schema: entry.without(keys.filter((key) => !isSchemas(key))),
	};
}
