// What a model may send for an input, as far as that matters to the text around it.
import { asText, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import type { View } from '../../schema/view';

export interface ModelInput {
	name: string;
	description?: string;
	/** Its JSON types, without `null`. */
	types: string[];
	/** The most awkward texts that it allows. A number has none. */
	samples: string[];
	/** What an expression gets for it when the model leaves it out, if that is no value. */
	leftOut?: 'empty' | 'missing';
}

/** As a part of a URL's path these lead to another address, also when they are encoded. */
export const NO_SEGMENTS = ['', '.', '..'];
const ANY_TEXT = ` "'\\\n#?&/+%,`;
const FORMAT_SAMPLES = new Map([
	['uuid', '0-a'],
	['date', '2000-01-01'],
	['time', '00:00:00+01:00'],
	['date-time', '2000-01-01T00:00:00+01:00'],
	['email', "a#?&/+%'@example.com"],
]);

const PLAIN_CLASS = /\[(?:[a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d|[\w.]|\\[dw.-])+-?\]/g;
const PLAIN_ATOM = /\\[dw.-]|\{\d+,?\d*\}/g;

/** Whether a pattern allows only letters, digits, `_`, `.` and `-`, as `^[A-Z]{2}-\d+$` does. */
function isPlainPattern(pattern: string): boolean {
	const rest = pattern.replace(PLAIN_CLASS, 'a').replace(PLAIN_ATOM, 'a');
	return /^\^[\w+*?-]*\$$/.test(rest.replace(/\((?:\?:)?[\w|+*?-]*\)/g, 'a'));
}

function samplesOf({ values, keywords }: View, types: string[]): string[] {
	if (values) return values.filter((value) => typeof value === 'string');
	if (types.every((type) => ['number', 'integer', 'boolean'].includes(type))) return [];
	const sample = FORMAT_SAMPLES.get(String(keywords.format));
	if (sample) return [sample];
	return isPlainPattern(asText(keywords.pattern) ?? '') ? ['a'] : [ANY_TEXT];
}

export function modelInput(inputSchema: JsonObject, name: string): ModelInput | undefined {
	const graph = graphOf(inputSchema);
	const schema = graph.input(name);
	if (schema === undefined) return undefined;
	const view = graph.view(schema);
	const views = view.branches?.map((branch) => graph.view(branch)) ?? [view];
	const typesIn = ({ types = ['string'] }: View): string[] =>
		types.filter((type) => type !== 'null');
	const input = {
		name,
		description: asText(view.keywords.description),
		types: [...new Set(views.flatMap(typesIn))],
		samples: [
			...views.flatMap((each) => samplesOf(each, typesIn(each))),
			...NO_SEGMENTS.filter((text) => graph.accepts(schema, text)),
		],
	};
	if (graph.view(inputSchema).required.has(name)) return input;
	const fallback = view.keywords.default ?? undefined;
	if (fallback === undefined) return { ...input, leftOut: 'missing' };
	return fallback === '' ? { ...input, leftOut: 'empty' } : input;
}

export const isText = ({ types }: ModelInput): boolean => types.join() === 'string';

export const mayHold = ({ samples }: ModelInput, characters: RegExp): boolean =>
	samples.some((sample) => characters.test(sample));
