// Ways to read a value that its schema refuses, such as "5" as 5. Each possible meaning is a
// "reading", and a value is repaired only if exactly one reading fits.
import { isList, isObject, remember } from '../../json';
import { hasType } from '../../schema/keywords';
import { View } from '../../schema/view';
import {
	clockLacksHalfOfDay,
	dateReadings,
	dateTimeReadings,
	timeReadings,
} from '../../values/dates';
import { exactJson, exactNumber } from '../../values/exact';
import { inZone } from '../../values/moments';
import { encodedUrl } from '../../values/urls';
import { show } from '../../words';
import { isPythonNone } from '../keys/placeholders';

interface RepairContext {
	view: View;
	/** The zone of a date and time that is sent without one, if the description sets one. */
	timeZone?: string;
	synonyms: () => Record<string, string[]>;
}

interface Repair {
	/** For `meta.repairs`. It names no value, so that it cannot give away a sensitive one. */
	note: string;
	readings(value: unknown, context: RepairContext): unknown[];
}

/** The trimmed text, if it is short enough to be a number, a boolean, a date or an enum value. */
const word = (value: unknown): string | undefined =>
	typeof value === 'string' && value.length <= 1000 ? value.trim() : undefined;
const lower = (value: unknown): string | undefined => word(value)?.toLowerCase();
const one = (value: unknown): unknown[] => (value === undefined ? [] : [value]);
const hasFormat = (view: View, ...formats: string[]): boolean =>
	formats.includes(String(view.keywords.format));

const lowerCaseValues = new WeakMap<unknown[], Map<string | undefined, string[]>>();

function valuesByLowerCase(values: unknown[]): Map<string | undefined, string[]> {
	return remember(lowerCaseValues, values, () => {
		const groups = new Map<string | undefined, string[]>();
		for (const value of values) {
			if (typeof value === 'string')
				remember(groups, value.trim().toLowerCase(), (): string[] => []).push(value);
		}
		return groups;
	});
}

export const REPAIRS: readonly Repair[] = [
	{
		note: 'text read as a number',
		readings(value, { view }) {
			const text = word(value) ?? '';
			// For a whole number, "1.000" is as likely a thousand as one.
			if (!view.types?.includes('number') && /\.\d{3}$/.test(text)) return [];
			return one(exactNumber(text));
		},
	},
	{
		note: 'text read as a boolean',
		readings: (value) => [true, false].filter((flag) => String(flag) === lower(value)),
	},
	{
		note: 'number read as a boolean',
		// If the input takes numbers too, 1 is a number.
		readings: (value, { view }) =>
			hasType(view.types, 1)
				? []
				: [true, false].filter((flag) => value === Number(flag) || word(value) === String(+flag)),
	},
	{
		note: 'text read as null',
		readings: (value, { view }) =>
			lower(value) === 'null' || isPythonNone(value, view) ? [null] : [],
	},
	{
		note: 'text read as JSON',
		readings: (value, { view }) =>
			typeof value === 'string' && (hasType(view.types, []) || hasType(view.types, {}))
				? one(exactJson(value))
				: [],
	},
	{
		note: 'number read as text',
		// If the input takes numbers too, this one was refused for its value, and must not pass as
		// text.
		readings: (value, { view }) =>
			Number.isSafeInteger(value) && !hasType(view.types, value) ? [String(value)] : [],
	},
	{
		note: 'JSON written as text',
		readings: (value, { view }) =>
			view.keywords.contentMediaType === 'application/json' && (isObject(value) || isList(value))
				? [JSON.stringify(value)]
				: [],
	},
	{
		note: 'matched to an allowed value',
		readings: (value, { view }) =>
			(view.values && valuesByLowerCase(view.values).get(lower(value))) ?? [],
	},
	{
		note: 'synonym replaced',
		readings(value, { view, synonyms }) {
			const sent = typeof value === 'number' ? String(value) : lower(value);
			const meant =
				view.values &&
				Object.entries(synonyms()).find(([, words]) => words.some((each) => lower(each) === sent));
			return meant ? (view.values?.filter((allowed) => show(allowed) === meant[0]) ?? []) : [];
		},
	},
	{
		note: 'date rewritten',
		readings(value, { view }) {
			// Database nodes put Date objects in items.
			if (typeof value === 'object' && value !== null && !isList(value) && !isObject(value)) {
				return [(value as Date).toJSON()].filter((text) => typeof text === 'string');
			}
			if (hasFormat(view, 'date')) return dateReadings(word(value) ?? '');
			return hasFormat(view, 'date-time', 'iso-date-time')
				? dateTimeReadings(word(value) ?? '')
				: [];
		},
	},
	{
		note: 'time zone added',
		readings(value, { view, timeZone }) {
			if (timeZone === undefined || !hasFormat(view, 'date-time')) return [];
			if (clockLacksHalfOfDay(word(value) ?? '')) return [];
			const locals = dateTimeReadings(word(value) ?? '');
			return locals.length === 1 ? locals.flatMap((local) => inZone(local, timeZone)) : [];
		},
	},
	{
		note: 'time rewritten',
		readings: (value, { view }) =>
			hasFormat(view, 'time', 'iso-time') ? timeReadings(word(value) ?? '') : [],
	},
	{
		note: 'address encoded',
		readings: (value, { view }) =>
			typeof value === 'string' && hasFormat(view, 'uri', 'uri-reference')
				? one(encodedUrl(value))
				: [],
	},
	{
		note: 'base64 unwrapped',
		readings: (value, { view }) =>
			typeof value === 'string' && hasFormat(view, 'byte')
				? [value.replace(/^data:[^,]{0,200};base64,/i, '').replace(/(?<=\S{60})\r?\n|\s$/g, '')]
				: [],
	},
	{
		note: 'spaces trimmed',
		readings: (value, { view }) =>
			hasFormat(view, 'email', 'uri', 'url', 'uuid') ? one(word(value)) : [],
	},
];
