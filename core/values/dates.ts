// Reads dates and times such as "15 Jan 2031" into ISO 8601. An ambiguous text gives several
// readings.

const MONTHS =
	'january february march april may june july august september october november december'.split(
		' ',
	);
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const LONGEST_DATE = 80;

const pad = (value: number | string, length = 2): string => String(value).padStart(length, '0');

export function isoDate(year: number, month: number, day: number): string | undefined {
	const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
	const last = month === 2 ? (isLeap ? 29 : 28) : [4, 6, 9, 11].includes(month) ? 30 : 31;
	const exists = month >= 1 && month <= 12 && day >= 1 && day <= last;
	return exists ? `${pad(year, 4)}-${pad(month)}-${pad(day)}` : undefined;
}

function monthNumber(word: string): number {
	if (/^\d+$/.test(word)) return Number(word);
	return MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1;
}

/**
 * Each way to write a date, with the orders that its parts could have: `dmy` is day, month, year.
 */
const SPELLINGS: Array<[RegExp, string[]]> = [
	[/^(\d{4})[-/. ](\d{1,2}|[a-z]{3,9})[-/. ](\d{1,2})$/i, ['ymd']],
	[/^((?:19|20)\d\d)(\d\d)(\d\d)$/, ['ymd']],
	[/^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})$/, ['dmy', 'mdy']],
	[/^(\d{1,2})(?:st|nd|rd|th|\.)?(?: of)?[-/ ]([a-z]{3,9})\.?,?[-/ ](\d{4})$/i, ['dmy']],
	[/^([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/i, ['mdy']],
];

/** Every day that the text could mean, as `YYYY-MM-DD`. "03/04/2031" gives two. */
export function dateReadings(text: string): string[] {
	if (text.length > LONGEST_DATE) return [];
	const [, first = '', rest = ''] = /^([a-z]{3,9})\.?,? (.*)$/i.exec(text.trim()) ?? [];
	const weekday = first ? WEEKDAYS.findIndex((day) => day.startsWith(first.toLowerCase())) : -1;
	const readings = SPELLINGS.flatMap(([spelling, orders]) => {
		const parts = spelling.exec(weekday < 0 ? text.trim() : rest)?.slice(1);
		if (!parts) return [];
		return orders.flatMap((order) => {
			const part = (letter: string): string => parts[order.indexOf(letter)] ?? '';
			return isoDate(Number(part('y')), monthNumber(part('m')), Number(part('d'))) ?? [];
		});
	});
	return [...new Set(readings)].filter(
		(day) => weekday < 0 || new Date(day).getUTCDay() === weekday,
	);
}

const TIME =
	/^(\d{1,2})(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?\s?(?:([ap])\.?m\.?)? ?(?:(Z|UTC|GMT)|(?:UTC|GMT)?([+-]\d\d)(?::?(\d\d))?)?$/i;
const DATE_AND_TIME = /^(.+?)(?:T|,? (?:at )?)(\d{1,2}(?::\d\d|\s?[ap]\.?m\b).*)$/i;

function isoTime(text: string): string | undefined {
	const match = TIME.exec(text);
	if (!match) return undefined;
	const [, hours, minutes, seconds = '00', half, utc, zoneHours, zoneMinutes = '00'] = match;
	let hour = Number(hours);
	if (half) {
		if (hour < 1 || hour > 12) return undefined;
		hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
	} else if (minutes === undefined || hour > 23) return undefined;
	const offset = zoneHours === undefined ? '' : `${zoneHours}:${zoneMinutes}`;
	return `${pad(hour)}:${minutes ?? '00'}:${seconds}${utc ? 'Z' : offset}`;
}

/** Whether a time could be morning or evening. "7:30" could, but "07:30" counts as 24-hour time. */
export const lacksHalfOfDay = (text: string): boolean => /^[1-9]:\d\d(:\d\d)?$/.test(text.trim());

export const clockLacksHalfOfDay = (text: string): boolean =>
	text.length <= LONGEST_DATE && lacksHalfOfDay(DATE_AND_TIME.exec(text.trim())?.[2] ?? '');

/**
 * The time as `HH:MM:SS` in a list of one: "7pm" gives "19:00:00". The list is empty if the text is
 * unclear.
 */
export function timeReadings(text: string): string[] {
	if (text.length > LONGEST_DATE || lacksHalfOfDay(text)) return [];
	const time = isoTime(text.trim());
	return time === undefined ? [] : [time];
}

/** Every date and time that the text could mean. It has a zone only if the text has one. */
export function dateTimeReadings(text: string): string[] {
	if (text.length > LONGEST_DATE) return [];
	const [, date = '', clock = ''] = DATE_AND_TIME.exec(text.trim()) ?? [];
	const time = isoTime(clock);
	return time === undefined ? [] : dateReadings(date).map((day) => `${day}T${time}`);
}
