// The advice for a date or a time that is ambiguous or cannot be read.
import {
	clockLacksHalfOfDay,
	dateReadings,
	dateTimeReadings,
	lacksHalfOfDay,
} from '../../values/dates';
import { inZone, readMoment } from '../../values/moments';
import type { Advice } from '../check/faults';

const HALF_OF_DAY = 'This could be morning or evening. Send the 24-hour time as HH:MM:SS.';
const SWAPPABLE = 'Day and month could be swapped. Send the date as YYYY-MM-DD.';

function forDate(text: string): Advice | undefined {
	if (dateReadings(text).length > 1) return { solution: SWAPPABLE };
	if (/^\d{4}-\d\d-\d\d$/.test(text))
		return { solution: 'There is no such day. Send a real date as YYYY-MM-DD.' };
	if (/^\d{4}-\d\d-\d\dT/.test(text))
		return { solution: 'Send the date without a time.', candidate: text.slice(0, 10) };
	return undefined;
}

const SOME_TIME = '2031-01-15T09:30:00';

/**
 * The advice for a text that cannot be read as a date and time. Its example uses `timeZone`, if
 * given.
 */
function forUnreadable(text: string, timeZone?: string): Advice {
	const [day, otherDay] = dateReadings(text);
	const [example = `${SOME_TIME}+02:00`] =
		timeZone === undefined ? [] : inZone(SOME_TIME, timeZone);
	const zone = timeZone === undefined ? '' : ` in ${timeZone}`;
	const form = `Send a date and time with the offset of its time zone, such as ${example}${zone}.`;
	if (otherDay) return { solution: `Day and month could be swapped. ${form}` };
	if (day) return { solution: `The time is missing. ${form}` };
	const hasZoneName = /\d ?(?!UTC|GMT)[A-Z]{2,4}T$/.test(text.slice(-10));
	return { solution: hasZoneName ? `A zone's abbreviation is not read. ${form}` : form };
}

/**
 * The advice never says to add "Z": a model would append it to a local time, and shift that by
 * hours.
 */
function forDateTime(text: string, timeZone?: string): Advice {
	const [local = '', other] = dateTimeReadings(text);
	if (other !== undefined) return { solution: SWAPPABLE };
	if (readMoment(local)?.hasZone !== false) return forUnreadable(text, timeZone);
	if (clockLacksHalfOfDay(text)) return { solution: HALF_OF_DAY };
	if (timeZone === undefined)
		return {
			solution:
				"Add the offset of the user's time zone, such as +02:00. Ask if you do not know it.",
		};
	const [first, second] = inZone(local, timeZone);
	if (first === undefined)
		return {
			solution: `The clocks skip this time in ${timeZone}. Ask the user for another, and add its offset.`,
		};
	if (second === undefined)
		return {
			solution: `Add the time zone's offset. In ${timeZone} this is "${first}".`,
			candidate: first,
		};
	const offsets = [first, second].map((instant) => instant.slice(local.length));
	return {
		solution: `The clocks repeat this time in ${timeZone}. Add ${offsets[0]} for the first or ${offsets[1]} for the second.`,
	};
}

export function dateAdvice(format: unknown, text: string, timeZone?: string): Advice | undefined {
	if (format === 'date') return forDate(text);
	if (format === 'date-time') return forDateTime(text, timeZone);
	if (format === 'iso-time' && lacksHalfOfDay(text)) return { solution: HALF_OF_DAY };
	return undefined;
}
