// A value in a URL, and an optional value in HTTP Request's Query Parameters.
import { splitWords } from '../../words';
import { isText, mayHold, NO_SEGMENTS } from './model-input';
import { pastedValue, quotedNames, type PastedValue } from './pasted-value';
import { inBrackets, onlySlot, patched, type Patch, type Slot, type Template } from './template';
import { asPasted, operand, valuesIn, type InputReader, type SlotValue } from './values';

/** An input with one of these words in its name is meant to hold slashes. */
const WHOLE_PATHS = ['path', 'filepath', 'url', 'uri', 'endpoint', 'route', 'link'];

/** The characters that change the meaning of the URL at this place, unless the model is to write that part. */
function breakingAt(
	before: string,
	after: string,
	{ name, isWhole }: SlotValue,
): RegExp | undefined {
	if (before.includes('#')) return undefined;
	// Code such as `a ? '&b=' + b : ''` brings its own part of the query.
	if (before.includes('?')) return /[?&]$/.test(before) && isWhole ? undefined : /[#&+%]/;
	if (splitWords(name).some((word) => WHOLE_PATHS.includes(word))) return undefined;
	const isInPath = before.replace('://', '').includes('/');
	return isInPath || (before.includes('://') && after.startsWith('.')) ? /[#?/%\\]/ : undefined;
}

const encoded = (value: SlotValue): string => `encodeURIComponent(${asPasted(value)})`;

/** Rewrites `&status={{ … }}` so that all of it is left out with its value. */
function optionalPair({ mask, text }: Template, slot: Slot, value: SlotValue): Patch | undefined {
	const pair = /(?:&|(?<=\?))[\w.[\]$%-]+=$/.exec(mask.slice(0, slot.start));
	const isWholeValue = value.isWhole && /^(&|\s*$)/.test(mask.slice(slot.end));
	if (!pair || !isWholeValue || !value.leftOut || !text.startsWith(pair[0], pair.index))
		return undefined;
	const isGiven = isText(value) ? operand(value.source) : `(${operand(value.source)} ?? '') !== ''`;
	const code = `${isGiven} ? '${pair[0]}' + encodeURIComponent(${value.source}) : ''`;
	return { start: pair.index, end: slot.end, text: inBrackets(code) };
}

export function inUrl(template: Template, read: InputReader): PastedValue[] {
	const raw: SlotValue[] = [];
	const empty: SlotValue[] = [];
	const optional: SlotValue[] = [];
	const patches = template.slots.flatMap((slot): Patch[] => {
		const values = valuesIn(slot, read);
		const [before, after] = [template.mask.slice(0, slot.start), template.mask.slice(slot.end)];
		const unsafe = values.filter((value) => {
			const breaking = value.encoder !== 'encodeURIComponent' && breakingAt(before, after, value);
			return breaking && mayHold(value, breaking);
		});
		raw.push(...unsafe);
		const value = values.find(({ isWhole }) => isWhole);
		const isSegment = /^[^?#]*[^/?#]\/$/.test(before) && /^([/?#]|\s*$)/.test(after);
		if (value && isSegment && breakingAt(before, after, value))
			if (value.leftOut || NO_SEGMENTS.some((text) => value.samples.includes(text)))
				empty.push(value);
		const pair = value && optionalPair(template, slot, value);
		if (pair) {
			optional.push(value);
			return [pair];
		}
		const code = patched(
			slot.text,
			unsafe.map((each) => ({ ...each, text: encoded(each) })),
		);
		return unsafe.length > 0 ? [{ ...slot, text: inBrackets(code) }] : [];
	});
	const expression = patched(template.text, patches);
	return pastedValue(
		'url',
		[
			raw.length > 0 &&
				`The URL takes ${quotedNames(raw)} without encoding, so a value such as "c#" calls another address.`,
			empty.length > 0 &&
				`An empty value of ${quotedNames(empty)}, or "..", leads to another address, even when it is encoded.`,
			optional.length > 0 && sentEmpty(optional),
		],
		patches.length > 0 ? [{ parameter: 'url', label: 'URL', expression }] : [],
		[
			empty.length > 0 &&
				`Under Input Rules of the Toolbox, the server or ATDF Workflow Tool, make ${quotedNames(empty)} required and add the rule Pattern with [^.] as its value. In ATDF that is "pattern: '[^.]'".`,
		],
	);
}

const sentEmpty = (values: SlotValue[]): string =>
	`When the model leaves ${quotedNames(values)} out, the query parameter is still sent, with an empty value.`;

export function inQueryField(
	parameter: string,
	name: string,
	template: Template,
	read: InputReader,
): PastedValue[] {
	const slot = onlySlot(template);
	const [value] = slot ? valuesIn(slot, read) : [];
	if (!value?.isWhole || value.encoder || value.leftOut !== 'empty' || !isText(value)) return [];
	const expression = inBrackets(`${operand(value.source)} || undefined`);
	const label = `the value of the query parameter "${name}"`;
	return pastedValue(parameter, [sentEmpty([value])], [{ parameter, label, expression }]);
}
