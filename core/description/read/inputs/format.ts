// Reads `format` and `pattern`, which generators write as a pair.
import type { JsonObject } from '../../../json';
import { FORMAT_NAMES } from '../../../schema/formats';
import { compilePattern, patternProblem } from '../../../schema/pattern';
import { clip, didYouMean, fold, misspellings } from '../../../words';
import type { Field } from '../yaml/field';

/** Real formats that are one letter away from those that are checked. */
const UNCHECKED =
	/^(u?int\d*|uuid\d|[cgs]uid|ulid|uid|urn|iri(-reference)?|base64|bytes|ipv[46]-?\w+)$/;
/** Known, but every text passes. */
const ANY_TEXT = ['password', 'binary', 'int32', 'int64', 'float', 'double'];

const knownFormat = (name: string): string | undefined =>
	FORMAT_NAMES.find((format) => fold(format) === fold(name));

export function readFormat(field: Field, hasPattern: boolean): string {
	const name = field.word();
	const known = knownFormat(name);
	if (known) return known;
	if (!UNCHECKED.test(name.toLowerCase()) && misspellings(name, FORMAT_NAMES).length > 0) {
		field.fail(`Unknown format "${name}".${didYouMean(name, FORMAT_NAMES)}`);
	}
	if (!hasPattern)
		field.warn(`The format "${name}" is not checked. Add a "pattern" to enforce it.`);
	return name;
}

/** Undefined when the pattern is beyond a linear-time engine, and a format beside it is checked instead. */
export function readPattern(field: Field, source: string, format?: unknown): string | undefined {
	if (source.includes('\b'))
		field.fail('Between double quotes, \\b is a backspace. Put the pattern in single quotes.');
	const problem = patternProblem(source);
	if (!problem) return source;
	const checked = typeof format === 'string' ? knownFormat(format) : undefined;
	if (!problem.isTooHard || checked === undefined || ANY_TEXT.includes(checked))
		field.fail(`The pattern "${clip(source, 200)}" ${problem.message}`);
	field.warn(`This pattern cannot be checked in linear time, so only the format "${checked}" is.`);
	return undefined;
}

const LOCAL_TIMES = [
	'09:30',
	'09:30:00',
	...[1, 2, 3, 6, 9].map((digits) => `09:30:00.${'0'.repeat(digits)}`),
];

/** Some versions of zod write `format: time`, which needs a zone, beside a pattern that forbids one. */
export function dropContradictedFormat(schema: JsonObject, field: Field): void {
	if (schema.format !== 'time' || typeof schema.pattern !== 'string') return;
	const pattern = compilePattern(schema.pattern);
	const takes = (zone: string): boolean => LOCAL_TIMES.some((time) => pattern.test(time + zone));
	if (!takes('') || takes('Z') || takes('+01:00')) return;
	field.warn(
		'The format "time" needs a time zone and the pattern forbids one, so only the pattern is checked.',
	);
	delete schema.format;
}

/** For each format, a text that it refuses and that zod's pattern beside it may take. */
const BEYOND_FORMAT = new Map([
	['duration', 'PT1.5S'],
	['date-time', '2031-01-15T09:30:00'],
]);

export function warnOfStricterFormat({ format, pattern }: JsonObject, field: Field): void {
	const text = BEYOND_FORMAT.get(String(format));
	if (text === undefined || typeof pattern !== 'string') return;
	const compiled = compilePattern(pattern);
	// A pattern that also matches with "?" appended only checks the start of a text, so it is no
	// conflict.
	if (!compiled.test(text) || compiled.test(`${text}?`)) return;
	field.warn(
		`The pattern allows "${text}", but the format "${String(format)}" refuses it. Remove the format to accept it.`,
	);
}
