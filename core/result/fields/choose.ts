// Takes the fields that a model is not to read out of a result's items.
import { alsoInside, FieldChoice, type ResultFields } from '../../description/result-fields';
import { HIDDEN } from '../../description/sensitive';
import { asObject, asText, isList, isObject, setOwn, type JsonObject } from '../../json';
import { exactJson } from '../../values/exact';
import { fullResponse } from '../failures/shapes';

/** Where nodes put a response that they did not read as JSON. `value` is where an envelope puts it. */
const TEXT_KEYS = ['value', 'data', 'body', 'response', 'result', 'output'];

const looksLikeJson = (text: string): boolean => /^\s*[[{]/.test(text);

export const jsonIn = (text: string): unknown =>
	looksLikeJson(text) ? exactJson(text.trim()) : undefined;

function chosenKeys(object: JsonObject, choice: FieldChoice): JsonObject {
	const left: JsonObject = {};
	for (const key of Object.keys(object)) {
		const fate = choice.of(key);
		if (fate === 'gone') continue;
		const value = fate === 'whole' ? object[key] : chosen(object[key], fate);
		if (value !== undefined) setOwn(left, key, value);
	}
	return left;
}

/** A value that a path passes through. It is undefined if it has none of the fields that are kept. */
function chosen(value: unknown, choice: FieldChoice): unknown {
	if (isObject(value)) return chosenKeys(value, choice);
	if (isList(value))
		return value.map((each) => chosen(each, choice)).filter((each) => each !== undefined);
	// A database or a spreadsheet may keep JSON in a column of text.
	if (typeof value === 'string' && looksLikeJson(value)) {
		const json = jsonIn(value);
		return json === undefined ? HIDDEN : JSON.stringify(chosen(json, choice));
	}
	return choice.fields.keep && value !== null ? undefined : value;
}

/** Whether data is a list as an envelope has it. */
export const isRows = (data: JsonObject): data is { items: unknown[]; count: number } =>
	isList(data.items) && data.count === data.items.length && Object.keys(data).length === 2;

/** The key of the text that is all of an item's content, as in HTTP Request's `{ data: "<xml>…" }`. */
function textKeyOf(item: JsonObject): string | undefined {
	const key = TEXT_KEYS.find((each) => asText(item[each]));
	return key && (Object.keys(item).length === 1 || fullResponse(item)) ? key : undefined;
}

/** Applies a choice to items, and counts those that it could and could not read. */
export class Chooser {
	read = 0;
	unread = 0;
	private readonly choice: FieldChoice;

	constructor(private readonly fields: ResultFields) {
		this.choice = new FieldChoice(fields);
	}

	item(item: unknown): unknown {
		if (isList(item)) return item.map((each) => this.item(each));
		if (typeof item === 'string') return this.text(item);
		if (isObject(item) && isRows(item)) return { ...item, items: this.rows(item.items) };
		if (!isObject(item)) return item;
		const key = textKeyOf(item);
		const left = chosenKeys(item, this.choice);
		const { keep = [], hide = [] } = this.fields;
		if (key && !keep.includes(key) && !hide.includes(key))
			return { ...left, [key]: this.inside(key, (inner) => inner.text(String(item[key]))) };
		this.read++;
		return left;
	}

	/** Somebody who looks at an envelope writes `items.id` for `id`. A row's own `items` comes first. */
	private rows(rows: unknown[]): unknown {
		return rows.some((row) => 'items' in asObject(row))
			? this.item(rows)
			: this.inside('items', (inner) => inner.item(rows));
	}

	private text(text: string): string {
		const json = jsonIn(text);
		if (json !== undefined) return JSON.stringify(this.item(json));
		if (text.trim() === '') return text;
		this.unread++;
		return HIDDEN;
	}

	private inside(key: string, choose: (inner: Chooser) => unknown): unknown {
		const inner = new Chooser(alsoInside(this.fields, key));
		const left = choose(inner);
		this.read += inner.read;
		this.unread += inner.unread;
		return left;
	}
}
