// Adds the offending line to an error. Callers read that error too, so the line must give no secret away.
import { KEYWORDS } from '../../schema/keywords';
import { clip, misspellings } from '../../words';
import { DescriptionError, type Position } from '../error';
import { HIDDEN, Secrets } from '../sensitive';
import { OPERATORS } from '../tool';
import { isTypeName } from './inputs/type';

const LONGEST_QUOTE = 120;
/** Enough around the place to see whose value stands there. */
const CONTEXT = 1000;
const HOLD_VALUES = ['default', 'const', 'enum', 'example', 'examples'];
const SAFE_KEYS = [
	...[...KEYWORDS.keys()].filter((key) => !HOLD_VALUES.includes(key)),
	...OPERATORS,
	...'name tool_id field optional sensitive when_to_use inputs how_to_use time_zone at_least_one_of'.split(
		' ',
	),
];
const KEY = /(?<=^|[\s{[,])["']?([\w$.-]{1,64})["']? *:(?= |$|["'{[\d])/g;
/** A long run of letters and digits, as in keys and tokens. */
const OPAQUE = /(?<![\w+/=-])(?=[\w+/=-]*\d)(?=[\w+/=-]*[a-z])[\w+/=-]{24,}/gi;
const MARKED_SENSITIVE = /sensiti?ve["']? *:|writeOnly|format["']? *: *["']?password/i;

const secrets = new Secrets();

function hasSensitiveInputs(text: string): boolean {
	if (MARKED_SENSITIVE.test(text)) return true;
	const names = text.matchAll(/\bname["']? *: *["']?([\w-]{1,64})|\b([\w-]{1,64})["']? *:/g);
	return [...new Set([...names].map(([, name, key]) => name ?? key ?? ''))].some((name) =>
		secrets.isSensitive(name),
	);
}

/** Keeps the brackets and commas around a value. */
function hideValue(text: string): string {
	const start = text.search(/[^\s{[,…-]/);
	const value = start < 0 ? '' : text.slice(start).replace(/[\s{}[\],]+$/, '');
	if (value === '' || (isTypeName(value) && /^\w+$/.test(value))) return text;
	return text.slice(0, start) + HIDDEN + text.slice(start + value.length);
}

/** Which input a line belongs to is not known in broken text, so only values that are never secret are shown. */
function withSafeValues(line: string): string {
	let result = '';
	let copied = 0;
	let isSafe = false;
	const copyUpTo = (end: number): void => {
		const value = line.slice(copied, end);
		result += isSafe ? value : hideValue(value);
	};
	for (const { 0: label, 1: key = '', index } of line.matchAll(KEY)) {
		copyUpTo(index);
		result += label;
		copied = index + label.length;
		isSafe = misspellings(key, SAFE_KEYS).length > 0 && misspellings(key, HOLD_VALUES).length === 0;
	}
	copyUpTo(line.length);
	return result;
}

const withoutCredentials = (text: string): string => secrets.scrub(text).replace(OPAQUE, HIDDEN);

/** A long line, such as a whole JSON text, is quoted from the place on. */
function excerpt(line: string, column: number): string {
	const isShort = line.trim().length <= LONGEST_QUOTE || column <= LONGEST_QUOTE / 2;
	if (isShort) return line.trim().slice(0, CONTEXT);
	// The quote starts at the key before the error, because the key shows whether its value must be
	// hidden.
	const from = Math.max(0, column - 1 - CONTEXT);
	const keys = [...line.slice(from, column + 70).matchAll(KEY)].filter(
		({ index }) => from + index < column,
	);
	const key = keys.at(-1);
	return key ? `… ${line.slice(from + key.index, from + key.index + CONTEXT)}` : '';
}

export class Quoter {
	private lines?: string[];
	private isGuarded?: boolean;

	constructor(private readonly text: string) {}

	withLine(error: DescriptionError): DescriptionError {
		if (!error.hasPlace) return error;
		return new DescriptionError(error.reason, error, this.quote(error));
	}

	private quote({ line, column }: Position): string {
		this.lines ??= this.text.split(/\r\r\n|\r\n?|\n/);
		this.isGuarded ??= hasSensitiveInputs(this.text);
		const written = excerpt(this.lines[line - 1] ?? '', column).replace(/[\p{Cc}\s]+/gu, ' ');
		const shown = withoutCredentials(this.isGuarded ? withSafeValues(written) : written);
		return clip(shown.trim(), LONGEST_QUOTE);
	}
}
