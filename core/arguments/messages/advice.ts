// The advice for each schema keyword that a value can break, with a value to suggest if there is
// one.
import { isObject, type JsonObject } from '../../json';
import { View } from '../../schema/view';
import { clip, count, likelyMeant } from '../../words';
import type { Advice } from '../check/faults';
import { isLongIntegerText, TOO_LONG } from '../check/long-integers';
import { dateAdvice } from './date-advice';
import { formatOf, type Expected } from './expected';

interface Broken {
	value: unknown;
	view: View;
	/** The types that the schema takes, including those of a union's branches. */
	types: string[];
	/** What the items may be, if it is a list. */
	items: View[];
	params: JsonObject;
	expected: Expected;
	timeZone?: string;
}

const send = (what: string): Advice => ({ solution: `Send ${what}.` });
const withArticle = (noun: string): string =>
	`${/^(?!UUID)[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

const inSentence = ({ text, isNoun }: Expected): string => (isNoun ? withArticle(text) : text);

export const sendExpected = (expected: Expected): Advice => send(inSentence(expected));

function chooseValue({ value, view }: Broken): Advice {
	const values = view.values ?? [];
	const words = values.filter((allowed) => typeof allowed === 'string');
	const candidate =
		values.length === 1
			? values[0]
			: typeof value === 'string'
				? likelyMeant(value, words)
				: undefined;
	const solution =
		candidate === undefined ? 'one of the allowed values' : clip(JSON.stringify(candidate), 120);
	return { ...send(solution), candidate };
}

function likelyFlag(value: unknown): boolean | undefined {
	if (/^(yes|y|on|1)$/i.test(String(value))) return true;
	return /^(no|n|off|0)$/i.test(String(value)) ? false : undefined;
}

const ITEM_EXAMPLES: Record<string, unknown[] | undefined> = {
	string: ['a', 'b'],
	integer: [1, 2],
	number: [1.5, 2],
	boolean: [true, false],
};

function itemExamples({ values, keywords, types = ['string'] }: View): unknown[] | undefined {
	const format = formatOf(keywords);
	return values?.slice(0, 2) ?? (format ? [format[1]] : ITEM_EXAMPLES[types[0] ?? '']);
}

function listLike([item]: View[]): string {
	const examples = item ? itemExamples(item) : ITEM_EXAMPLES.string;
	const shown = examples?.map((each) => JSON.stringify(each)).join(', ');
	return shown && shown.length <= 80 ? `a JSON list, such as [${shown}]` : 'a JSON list, not text';
}

/** `{ "text": "Hi" }` most likely means "Hi", and a larger object its own JSON. */
function objectAsText(value: JsonObject): Advice {
	const [only, ...others] = Object.values(value);
	const isWrapper = typeof only === 'string' && others.length === 0;
	return {
		solution: 'Send one text, not an object. If JSON is meant, send it as text.',
		candidate: isWrapper ? only : JSON.stringify(value),
	};
}

function otherType(broken: Broken): Advice {
	const { value, view, expected } = broken;
	const wants = (type: string): boolean => view.types?.includes(type) ?? false;
	const wantsNumber = wants('number') || wants('integer');
	const takesNumber = broken.types.some((type) => type === 'number' || type === 'integer');
	if (takesNumber && isLongIntegerText(value)) return { solution: TOO_LONG };
	if (view.values && !(value === null)) return chooseValue(broken);
	if (wants('boolean') && typeof value !== 'object')
		return { ...send('true or false, without quotes'), candidate: likelyFlag(value) };
	if (typeof value === 'number' && wants('integer')) return send('a whole number');
	if (wants('string') && isObject(value) && !formatOf(view.keywords)) return objectAsText(value);
	if (typeof value !== 'string') return sendExpected(expected);
	// An example could lie outside the input's bounds, so those are named instead.
	const isBounded = Object.keys(view.keywords).some((keyword) => /(min|max)imum$/i.test(keyword));
	const example = wants('number') ? 'number such as 1500.5' : 'integer such as 1500';
	const number = isBounded ? expected.text : example;
	if (value && wantsNumber) return send(`a JSON ${number}, without quotes, units or separators`);
	if (wants('array')) return send(listLike(broken.items));
	return wants('object') ? send('a JSON object, not text') : sendExpected(expected);
}

function otherFormat({ value, view, expected, timeZone }: Broken): Advice {
	const format = formatOf(view.keywords);
	const general = format ? send(withArticle(format.join(', such as '))) : sendExpected(expected);
	return dateAdvice(view.keywords.format, String(value), timeZone) ?? general;
}

const bound =
	(words: string, nearestInteger: (limit: number) => number, isInclusive = false) =>
	({ params, view }: Broken): Advice => {
		const limit = Number(params.limit);
		const isInteger = view.types?.includes('integer') && !view.types.includes('number');
		const candidate = isInteger ? nearestInteger(limit) : isInclusive ? limit : undefined;
		return { ...send(`${words} ${limit}`), candidate };
	};

const amount =
	(words: string, unit: string) =>
	({ params }: Broken): Advice =>
		send(`${words} ${count(Number(params.limit), unit)}`);

const ADVICE: Record<string, (broken: Broken) => Advice> = {
	type: otherType,
	enum: chooseValue,
	format: otherFormat,
	minimum: bound('at least', Math.ceil, true),
	maximum: bound('at most', Math.floor, true),
	exclusiveMinimum: bound('more than', (limit) => Math.floor(limit) + 1),
	exclusiveMaximum: bound('less than', (limit) => Math.ceil(limit) - 1),
	multipleOf: ({ view }) => send(`a multiple of ${view.keywords.multipleOf}`),
	minLength: amount('at least', 'character'),
	maxLength: amount('at most', 'character'),
	minItems: amount('at least', 'item'),
	maxItems: amount('at most', 'item'),
	minProperties: amount('at least', 'key'),
	maxProperties: amount('at most', 'key'),
	pattern: ({ params }) => send(`text that matches ${clip(String(params.pattern), 120)}`),
	uniqueItems: () => ({ solution: 'Remove the repeated items.' }),
	contains: () => ({ solution: 'Include the kind of item that the list must contain.' }),
	propertyNames: ({ params }) => ({
		solution: `Rename the key "${clip(String(params.propertyName), 60)}".`,
	}),
	oneOf: () => ({
		solution: 'This fits more than one of the alternatives. Send only what one of them takes.',
	}),
	not: ({ expected }) => ({
		solution: expected.isNothing ? 'Remove it.' : 'This value is excluded. Send another.',
	}),
};

const QUANTITIES = /^(exclusiveM|m)(in|ax)imum$|^multipleOf$|^(min|max)Items$/;

/**
 * Says what the tool takes, if only another amount or count would mend this value. A refund of 900 that is told
 * "Send at most 500" comes back as a refund of 500, which nobody asked for.
 */
export function limitOf(keyword: string, broken: Broken): string | undefined {
	const { value, types, view, params, expected } = broken;
	const takesNumbers =
		types.includes('integer') || view.values?.some((each) => typeof each === 'number');
	const isOtherNumber =
		typeof value === 'number' && takesNumbers && (keyword === 'enum' || keyword === 'type');
	if (!QUANTITIES.test(keyword) && !isOtherNumber) return undefined;
	if (keyword === 'maximum') return `The most that this tool takes is ${params.limit}.`;
	if (keyword === 'minimum') return `The least that this tool takes is ${params.limit}.`;
	return `This tool takes only ${inSentence(expected)}.`;
}

export function adviceFor(keyword: string, broken: Broken): Advice {
	return ADVICE[keyword]?.(broken) ?? sendExpected(broken.expected);
}
