// A value in the text of an SQL query, or in the comma list of its Query Parameters.
import { Syntax } from 'esprima-next';

import { asObject, asText } from '../../json';
import { hasRole } from '../model/roles';
import type { SavedNode } from '../model/workflow';
import { isText, mayHold } from './model-input';
import { pastedValue, quotedNames, type ParameterEdit, type PastedValue } from './pasted-value';
import {
	inBrackets,
	onlySlot,
	patched,
	readTemplate,
	sourceOf,
	type Slot,
	type Span,
	type Template,
} from './template';
import { operand, valuesIn, type InputReader, type SlotValue } from './values';

const LIST = 'options.queryReplacement';
/** A comment, a quoted text or a quoted name. */
const QUOTED = /--.*|\/\*[^]*?\*\/|'(?:[^']|'')*'|"[^"]*"|`[^`]*`|(\$\w*\$)[^]*?\1/g;
const BEFORE_VALUE = /(?:[=<>]|\b(?:i?like|limit|offset))\s*$/i;

export const isPostgres = (node: SavedNode): boolean => hasRole(node, 'postgres');

/** The parameter that holds a node's SQL. The node itself evaluates `{{ … }}` in it, even in fixed text. */
export function sqlParameter({ parameters }: SavedNode): string | undefined {
	if ('sqlQuery' in parameters) return 'sqlQuery';
	return parameters.operation === 'executeQuery' || parameters.operation === 'execute'
		? 'query'
		: undefined;
}

const templateOf = (value: unknown): Template =>
	readTemplate((asText(value) ?? '').replace(/^=/, ''));

const slotsIn = ({ slots }: Template, { start, end }: Span): Slot[] =>
	slots.filter((slot) => start <= slot.start && slot.end <= end);

const asLiteral = (text: string): string =>
	`'${JSON.stringify(text).slice(1, -1).replace(/'/g, "\\'")}'`;

/** Code for a part of a template: `%{{ name }}%` gives `'%' + name + '%'`. */
function codeFor(
	template: Template,
	span: Span,
	read: InputReader,
	unescape = (text: string) => text,
): string {
	const terms: string[] = [];
	let position = span.start;
	const addText = (end: number): void => {
		if (end > position) terms.push(asLiteral(unescape(template.text.slice(position, end))));
	};
	const slots = slotsIn(template, span);
	for (const slot of slots) {
		const [value] = valuesIn(slot, read);
		const code = value?.isWhole && !value.encoder ? value.source : slot.text;
		if (slot.end - slot.start === span.end - span.start) return code;
		addText(slot.start);
		terms.push(
			value?.isWhole && value.leftOut !== 'missing' ? operand(code) : `(${operand(code)} ?? '')`,
		);
		position = slot.end;
	}
	addText(span.end);
	return (slots[0]?.start === span.start ? ["''", ...terms] : terms).join(' + ');
}

/** The code of each value in Query Parameters, unless an export cannot tell where one ends. */
function entriesOf(list: Template, read: InputReader): string[] | undefined {
	const slot = onlySlot(list);
	if (slot?.tree?.type === Syntax.ArrayExpression) {
		const { elements } = slot.tree;
		const plain = elements.flatMap((each) =>
			each && each.type !== Syntax.SpreadElement ? each : [],
		);
		return plain.length === elements.length ? plain.map((each) => sourceOf(slot, each)) : undefined;
	}
	const spans = [...list.mask.matchAll(/[^,\s](?:[^,]*[^,\s])?/g)].map(({ 0: text, index }) => ({
		start: index,
		end: index + text.length,
	}));
	if (spans.some((span) => slotsIn(list, span).length > 1)) return undefined;
	return spans.map((span) => codeFor(list, span, read));
}

const highestPlaceholder = ({ mask }: Template): number =>
	[...mask.matchAll(/\$(\d+)/g)].reduce(
		(highest, [, number]) => Math.max(highest, Number(number)),
		0,
	);

/** The span of the query that a placeholder can replace, and the code for that placeholder's value. */
function placeholderFor(
	query: Template,
	slot: Slot,
	read: InputReader,
): (Span & { code: string }) | undefined {
	const { mask } = query;
	const quoted = [...mask.matchAll(QUOTED)].find(
		({ 0: text, index }) => index < slot.start && slot.start < index + text.length,
	);
	if (!quoted) {
		const [value] = valuesIn(slot, read);
		const isValue = value?.isWhole && isText(value) && BEFORE_VALUE.test(mask.slice(0, slot.start));
		return isValue ? { ...slot, code: value.source } : undefined;
	}
	const [start, end] = [quoted.index, quoted.index + quoted[0].length];
	// In `E'…'` a backslash means something else, and a value in `'{"a": "…"}'` would still break that JSON.
	if (!/^'[^\\{]*$/.test(quoted[0]) || /\w/.test(mask[start - 1] ?? '')) return undefined;
	const content = { start: start + 1, end: end - 1 };
	return { start, end, code: codeFor(query, content, read, (text) => text.replace(/''/g, "'")) };
}

/** Values that can end their quotes. Outside quotes, any free text is SQL. */
const unsafeIn = (slot: Slot, read: InputReader): SlotValue[] =>
	valuesIn(slot, read).filter((value) => mayHold(value, /'/));

/** The texts in a comma list that a comma would split. */
function splitValues(
	node: SavedNode,
	query: Template,
	list: Template,
	read: InputReader,
): SlotValue[] {
	// Before version 2.5, Postgres splits the list first and evaluates it afterwards.
	if (isPostgres(node) && node.typeVersion < 2.5) return [];
	// With one value for several placeholders, the model is meant to write the list.
	if (onlySlot(list) && (onlySlot(query) || highestPlaceholder(query) > 1)) return [];
	return list.slots
		.flatMap((slot) => valuesIn(slot, read))
		.filter((value) => !value.encoder && isText(value) && mayHold(value, /,/));
}

/** Moves values from a Postgres query into its Query Parameters, and writes those as a list. */
function rewrite(
	query: Template,
	list: Template,
	slots: Slot[],
	read: InputReader,
): { edits: ParameterEdit[]; left: Slot[] } {
	const entries = entriesOf(list, read);
	if (entries?.length !== highestPlaceholder(query)) return { edits: [], left: slots };
	const places = slots.map((slot) => placeholderFor(query, slot, read));
	const patches = [
		...new Map(places.flatMap((place) => (place ? [[place.start, place]] : []))).values(),
	].map(({ start, end, code }) => {
		if (!entries.includes(code)) entries.push(code);
		return { start, end, text: `$${entries.indexOf(code) + 1}` };
	});
	const edits = [
		{ parameter: 'query', label: 'Query', expression: patched(query.text, patches) },
		{
			parameter: LIST,
			label: 'the option Query Parameters',
			expression: inBrackets(`[${entries.join(', ')}]`),
		},
	];
	const left = slots.filter((_slot, index) => !places[index]);
	if (patches.length > 0) return { edits, left };
	const isList = onlySlot(list)?.tree?.type === Syntax.ArrayExpression;
	return { edits: isList || list.slots.length === 0 ? [] : edits.slice(1), left };
}

/** Finds values that become SQL, and values that a comma splits. A query that is all the model's is meant so. */
export function inSql(node: SavedNode, parameter: string, read: InputReader): PastedValue[] {
	const query = templateOf(node.parameters[parameter]);
	const list = templateOf(asObject(node.parameters.options).queryReplacement);
	const slots = query.slots.filter(
		(slot) => /[^\s;]/.test(query.mask.slice(0, slot.start)) && unsafeIn(slot, read).length > 0,
	);
	const split = splitValues(node, query, list, read);
	const { edits, left } =
		isPostgres(node) && node.typeVersion >= 2
			? rewrite(query, list, slots, read)
			: { edits: [], left: slots };
	const namesIn = (some: Slot[]): string =>
		quotedNames(some.flatMap((slot) => unsafeIn(slot, read)));
	return pastedValue(
		slots.length > 0 ? parameter : LIST,
		[
			slots.length > 0 &&
				`The query takes ${namesIn(slots)} as SQL, so a value such as "O'Brien" breaks it, and a model can change what it does.`,
			split.length > 0 &&
				`n8n splits Query Parameters at each comma, so a value of ${quotedNames(split)} such as "Reed, Ann" becomes two values.`,
		],
		edits,
		[
			left.length > 0 &&
				`Pass ${namesIn(left)} as a query parameter, or list the allowed values in an ATDF description.`,
			split.length > 0 &&
				edits.length === 0 &&
				'Write Query Parameters as one list, as in {{ [first, second] }}.',
		],
	);
}
