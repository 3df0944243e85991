// Dates in other spellings, when they have exactly one reading.

const MONTHS =
	'january february march april may june july august september october november december'.split(
		' ',
	);
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');
const LONGEST_DATE = 80;

const pad = (value: number | string, length = 2): string => String(value).padStart(length, '0');

/** The date as `YYYY-MM-DD`, if there is such a day. */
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

/** Each spelling with the orders that its three parts could have. */
const SPELLINGS: Array<[RegExp, string[]]> = [
	[/^(\d{4})[-/. ](\d{1,2}|[a-z]{3,9})[-/. ](\d{1,2})$/i, ['ymd']],
	[/^((?:19|20)\d\d)(\d\d)(\d\d)$/, ['ymd']],
	[/^(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})$/, ['dmy', 'mdy']],
	[/^(\d{1,2})(?:st|nd|rd|th|\.)?(?: of)?[-/ ]([a-z]{3,9})\.?,?[-/ ](\d{4})$/i, ['dmy']],
	[/^([a-z]{3,9})\.? (\d{1,2})(?:st|nd|rd|th)?,? (\d{4})$/i, ['mdy']],
];

/** Every day that the text could mean. */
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

const DATE_AND_TIME =
	/^(.+?)(?:T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(am|pm)? ?(?:(Z|UTC|GMT)|(?:UTC|GMT)?([+-]\d\d)(?::?(\d\d))?)$/i;

/** Every instant that the text could mean. A time without a zone has none. */
export function dateTimeReadings(text: string): string[] {
	const match = text.length > LONGEST_DATE ? null : DATE_AND_TIME.exec(text.trim());
	if (!match) return [];
	const [, date = '', hours, minutes, seconds = '00', half, utc, zoneHours, zoneMinutes = '00'] =
		match;
	if (half && (Number(hours) < 1 || Number(hours) > 12)) return [];
	const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hours);
	const zone = utc ? 'Z' : `${zoneHours}:${zoneMinutes}`;
	return dateReadings(date).map((day) => `${day}T${pad(hour)}:${minutes}:${seconds}${zone}`);
}
