// A value in JSON that is written as text, such as the body `{"title": "{{ … }}"}`.
import { splitWords } from '../../words';
import { isText, mayHold } from './model-input';
import { pastedValue, quotedNames, type PastedValue } from './pasted-value';
import { inBrackets, patched, type Patch, type Slot, type Template } from './template';
import { asPasted, operand, valuesIn, type InputReader, type SlotValue } from './values';

const STARTS_AS_JSON = /^\s*(?:\[\s*)*[{[]\s*"/;
const STRING = /"(?:[^"\\]|\\[^])*"/g;
const BREAKING = /["\\\n]/;
const LABELS = new Map([
	['jsonBody', 'the JSON of the body'],
	['jsonQuery', 'the JSON of the query parameters'],
	['jsonHeaders', 'the JSON of the headers'],
]);

function insideString({ mask }: Template, slot: Slot, value: SlotValue, isAlone: boolean): Patch {
	const text = value.isWhole ? asPasted(value) : `String(${operand(slot.text)} ?? '')`;
	if (isAlone && mask[slot.end] === '"')
		return {
			start: slot.start - 1,
			end: slot.end + 1,
			text: inBrackets(`JSON.stringify(${text})`),
		};
	return { ...slot, text: inBrackets(`JSON.stringify(${text}).slice(1, -1)`) };
}

/** Whether the slot is the whole value of a key. Elsewhere, as in `[{{ ids }}]`, it may bring several values. */
const isValueOfKey = ({ mask }: Template, { start, end }: Slot): boolean =>
	mask.slice(0, start).trimEnd().endsWith(':') && /^\s*[,}]/.test(mask.slice(end));

/** Whether the author asks the model to write JSON into a text, as with the name `rows_json`. */
const asksForJson = (value: SlotValue): boolean =>
	isText(value) &&
	splitWords(`${value.name} ${value.description ?? ''}`).some((word) =>
		['json', 'array'].includes(word),
	);

export function inJson(parameter: string, template: Template, read: InputReader): PastedValue[] {
	if (!STARTS_AS_JSON.test(template.mask)) return [];
	const strings = [...template.mask.matchAll(STRING)];
	const quoted: SlotValue[] = [];
	const unquoted: SlotValue[] = [];
	const patches = template.slots.flatMap((slot): Patch[] => {
		const values = valuesIn(slot, read).filter((each) => !each.encoder && mayHold(each, BREAKING));
		const [value] = values;
		if (!value) return [];
		const string = strings.find(
			({ 0: text, index }) => index < slot.start && slot.end < index + text.length,
		);
		if (string) {
			quoted.push(...values);
			return [insideString(template, slot, value, string.index === slot.start - 1)];
		}
		if (!value.isWhole || !isValueOfKey(template, slot) || asksForJson(value)) return [];
		unquoted.push(value);
		const given = value.leftOut === 'missing' ? `${operand(value.source)} ?? null` : value.source;
		return [{ ...slot, text: inBrackets(`JSON.stringify(${given})`) }];
	});
	const label = LABELS.get(parameter) ?? `the JSON in "${parameter}"`;
	const texts = unquoted.filter(isText);
	return pastedValue(
		parameter,
		[
			quoted.length > 0 &&
				`A quote or a line break in ${quotedNames(quoted)} breaks ${label}, or adds a key to it.`,
			unquoted.length > 0 &&
				`n8n does not write ${quotedNames(unquoted)} as JSON, so an ordinary value breaks ${label}.`,
		],
		[{ parameter, label, expression: patched(template.text, patches) }],
		[
			texts.length > 0 &&
				`If ${quotedNames(texts)} is not meant to be text, give it its real type first.`,
		],
	);
}
