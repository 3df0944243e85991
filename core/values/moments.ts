// Dates and times as values that rules can order.
import { remember } from '../json';
import { isoDate } from './dates';

/**
 * A date and time in milliseconds since 1970. Without a zone, `time` is the local time read as if
 * it were UTC.
 */
export interface Moment {
	time: number;
	hasZone: boolean;
}

const DAY = 86_400_000;
const ISO =
	/^\d{4}-\d\d-\d\d(?:[T\s]\d\d:\d\d(?::\d\d(?:\.\d{1,20})?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/**
 * Reads an ISO 8601 date, or date and time. Returns undefined for other text and for a day that
 * does not exist.
 */
export function readMoment(text: string): Moment | undefined {
	const match = ISO.exec(text);
	if (!match) return undefined;
	// Date.parse takes 30 February for a day in March.
	const day = Number(text.slice(8, 10));
	if (day > 28 && !isoDate(Number(text.slice(0, 4)), Number(text.slice(5, 7)), day))
		return undefined;
	const zone = match[1];
	const suffix =
		zone === undefined ? (text.length > 10 ? 'Z' : '') : zone.length === 3 ? ':00' : '';
	const time = Date.parse(text + suffix);
	return Number.isNaN(time) ? undefined : { time, hasZone: zone !== undefined };
}

const formats = new Map<string, Intl.DateTimeFormat>();

function wallClock({ time, hasZone }: Moment, timeZone: string): number {
	if (!hasZone || timeZone === 'UTC') return time;
	const format = remember(
		formats,
		timeZone,
		() => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
	);
	const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(time)) ?? [];
	return time + (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
}

/** The start of the day that a moment falls on in the time zone. */
export function dayOf(moment: Moment, timeZone: string): Moment {
	return { time: Math.floor(wallClock(moment, timeZone) / DAY) * DAY, hasZone: false };
}

/**
 * Negative if `a` is earlier, 0 if equal, positive if later. If only one has a zone, the other is
 * taken to be in `timeZone`.
 */
export function compareMoments(a: Moment, b: Moment, timeZone: string): number {
	return a.hasZone === b.hasZone
		? a.time - b.time
		: wallClock(a, timeZone) - wallClock(b, timeZone);
}

/**
 * Every instant at which the zone's clocks show this date and time, written with its offset.
 * There is none in the hour that the clocks skip, and two in the hour that they repeat.
 */
export function inZone(local: string, timeZone: string): string[] {
	const moment = readMoment(local);
	if (!moment || moment.hasZone) return [];
	const offsetAt = (time: number): number => wallClock({ time, hasZone: true }, timeZone) - time;
	const offsets = new Set([moment.time - DAY, moment.time + DAY].map(offsetAt));
	return [...offsets]
		.filter((offset) => offsetAt(moment.time - offset) === offset)
		.map((offset) => local + offsetText(offset));
}

function offsetText(offset: number): string {
	if (offset === 0) return 'Z';
	return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}
