// Says in plain words what a schema takes.
import type { JsonObject } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { clip, listSome, show } from '../../words';

/** Each format's name in a sentence, and a value that has it. */
export const FORMATS: Record<string, [name: string, example: string] | undefined> = {
	date: ['date as YYYY-MM-DD', '2031-01-15'],
	'date-time': ['date and time with a time zone', '2031-01-15T09:30:00Z'],
	'iso-date-time': ['date and time', '2031-01-15T09:30:00'],
	time: ['time with seconds and a time zone', '09:30:00Z'],
	'iso-time': ['time of day as HH:MM:SS', '09:30:00'],
	duration: ['ISO 8601 duration', 'PT1H30M'],
	email: ['email address', 'name@example.com'],
	uri: ['full URL', 'https://example.com/page'],
	url: ['full URL', 'https://example.com/page'],
	uuid: ['UUID', '3f2b8c1e-7a4d-4e6b-9c0f-5d1a2b3c4d5e'],
	hostname: ['host name', 'www.example.com'],
	ipv4: ['IPv4 address', '192.0.2.1'],
	ipv6: ['IPv6 address', '2001:db8::1'],
	byte: ['base64 text', 'aGVsbG8='],
};

export function formatOf(keywords: JsonObject): [string, string] | undefined {
	const format = String(keywords.format);
	return Object.hasOwn(FORMATS, format) ? FORMATS[format] : undefined;
}

function size(least: unknown, most: unknown, unit: string): string | undefined {
	if (most === undefined && !least) return undefined;
	const last = most ?? least;
	const bounds = !least
		? `at most ${most}`
		: most === undefined
			? `at least ${least}`
			: least === most
				? most
				: `${least} to ${most}`;
	return `with ${bounds} ${unit}${last === 1 ? '' : 's'}`;
}

function numberText(type: string, keywords: JsonObject): Array<string | undefined> {
	const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = keywords;
	const isRange = minimum !== undefined && maximum !== undefined;
	const bounds = [
		isRange && `from ${minimum} to ${maximum}`,
		!isRange && minimum !== undefined && `of at least ${minimum}`,
		exclusiveMinimum !== undefined && `above ${exclusiveMinimum}`,
		!isRange && maximum !== undefined && `of at most ${maximum}`,
		exclusiveMaximum !== undefined && `below ${exclusiveMaximum}`,
	];
	return [
		type,
		bounds.filter(Boolean).join(' and '),
		multipleOf ? `in steps of ${multipleOf}` : undefined,
	];
}

function typeText(
	type: string,
	view: View,
	graph: SchemaGraph,
	depth: number,
): Array<string | undefined> {
	const { keywords } = view;
	if (type === 'number' || type === 'integer') return numberText(type, keywords);
	if (type === 'boolean') return ['true or false'];
	if (type === 'string') {
		const format = formatOf(keywords);
		const other =
			keywords.format && keywords.format !== 'password'
				? `string in ${keywords.format} format`
				: 'string';
		return [
			format ? format[0] : other,
			size(keywords.minLength, keywords.maxLength, 'character'),
			keywords.pattern === undefined
				? undefined
				: `matching ${clip(String(keywords.pattern), 120)}`,
			format && `(such as ${format[1]})`,
		];
	}
	if (type === 'array') {
		const item =
			view.items !== undefined && depth < 2 ? expectedOf(graph, view.items, depth + 1) : undefined;
		const unique = keywords.uniqueItems ? 'without repeats' : undefined;
		return [
			'list',
			size(keywords.minItems, keywords.maxItems, 'item'),
			unique,
			item && `(each item: ${item})`,
		];
	}
	if (type !== 'object') return [type];
	const names = [...(view.required.size > 0 ? view.required : view.properties.keys())];
	return [
		'object',
		names.length > 0
			? `with ${listSome(names, 120)}`
			: size(keywords.minProperties, keywords.maxProperties, 'key'),
	];
}

function allowedValues(values: unknown[]): string {
	const shown = values.map((value) => show(value) || '""');
	return values.length === 1
		? `exactly ${JSON.stringify(values[0])}`
		: `one of: ${listSome(shown, 240)}`;
}

export interface Expected {
	text: string;
	/** The text starts with a noun such as "integer", so it needs an article in a sentence. */
	isNoun?: boolean;
	/** The schema names no type and no values. */
	isAny?: boolean;
	/** The schema is `false`, which takes no value. */
	isNothing?: boolean;
}

/** `sent` is the type of the value that was sent. It is used if the schema names no type. */
export function inWords(graph: SchemaGraph, schema: Schema, depth = 0, sent?: string): Expected {
	if (schema === false) return { text: 'nothing', isNothing: true };
	const view = graph.view(schema);
	if (view.values) return { text: allowedValues(view.values) };
	const ofBranch = (branch: Schema): Expected =>
		depth < 3 ? inWords(graph, branch, depth + 1) : { text: '…', isNoun: true };
	const ofType = (type: string): Expected => ({
		text: typeText(type, view, graph, depth).filter(Boolean).join(' '),
		isNoun: type !== 'boolean' && type !== 'null',
	});
	const types = view.types ?? (sent ? [sent] : []);
	const options = view.branches?.slice(0, 8).map(ofBranch) ?? types.map(ofType);
	const text = clip([...new Set(options.map(({ text }) => text))].join(' or '), 300) || 'any value';
	return { text, isNoun: options[0]?.isNoun, isAny: options.every(({ isAny }) => isAny) };
}

/** What a schema takes, in words such as "integer from 1 to 5". */
export const expectedOf = (...args: Parameters<typeof inWords>): string => inWords(...args).text;
