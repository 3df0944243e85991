// Puts a fault into the words that an agent reads.
import { HIDDEN, type Secrets } from '../../description/sensitive';
import type { Tool } from '../../description/tool';
import { canonical, isList, isObject, withoutUndefined } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import { jsonType } from '../../schema/keywords';
import { areOpposites, clip, count, listSome, splitWords } from '../../words';
import { keysOf, pathOf, type Fault, type FieldError, type Place } from '../check/faults';
import { holdsUnsafe, isUnsafe, TOO_LONG } from '../check/long-integers';
import { adviceFor, limitOf, sendExpected } from './advice';
import { expectedOf, inWords } from './expected';

const LONGEST_ECHO = 80;
/** Shown in place of a rounded number, because a model would copy the wrong digits. */
const ROUNDED = 'a number with too many digits';

/** A short form of a value for `received`, with secrets hidden. */
function echo(value: unknown, secrets: Secrets): unknown {
	if (typeof value === 'string') return clip(secrets.scrub(value.slice(0, 1000)), LONGEST_ECHO);
	if (isUnsafe(value)) return ROUNDED;
	if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
	if (!isList(value) && !isObject(value)) return secrets.redact(value);
	const children = Object.values(value);
	const isSmall =
		children.length <= 10 &&
		!holdsUnsafe(value) &&
		children.every((child) =>
			typeof child === 'string' ? child.length < LONGEST_ECHO : typeof child !== 'object',
		);
	const redacted = isSmall ? secrets.redact(value) : undefined;
	if (redacted && JSON.stringify(redacted).length <= LONGEST_ECHO) return redacted;
	return isList(value)
		? `a list of ${count(value.length, 'item')}`
		: `an object with ${count(children.length, 'key')}`;
}

function notInputs(keys: string[] = []): string {
	if (keys.length === 0) return '';
	const names = listSome(
		keys.map((key) => `"${clip(key, 40)}"`),
		80,
	);
	return ` ${names} ${keys.length === 1 ? 'is not an input' : 'are not inputs'}.`;
}

function onlyKeys(declared: ReadonlySet<string>): string {
	return declared.size > 0 ? `only these keys: ${listSome([...declared], 200)}` : 'no keys';
}

const UNIT =
	/^(m?s|secs?|(milli)?seconds?|mins|minutes?|hours?|days?|weeks?|months?|years?|cents?|usd|eur|gbp|percent|pct|bytes?|[kmg]b|[kcm]m|meters?|miles?|kg|grams?|lbs?)$/;

const unitsIn = (name: string): string =>
	splitWords(name)
		.filter((word) => UNIT.test(word))
		.map((word) => word.replace(/(?<=..)s$/, ''))
		.join();

/**
 * With a tool such as `call_tool`, models often put keys beside `arguments` that belong inside it.
 */
const strayAdvice = (declared: ReadonlySet<string>): string =>
	declared.has('arguments') ? 'Put it inside "arguments", or remove it.' : 'Remove it.';

/**
 * `meant` lists the inputs that an undeclared key resembles. A model that is told to rename a key keeps
 * its value, so the advice never names an opposite (`min` for `max`) and warns of a different unit.
 */
function renameAdvice(key: string, declared: ReadonlySet<string>, meant: string[] = []): string {
	const names = meant.filter((name) => !areOpposites(key, name)).slice(0, 2);
	if (names.length === 0) return strayAdvice(declared);
	const isOtherUnit = names.some((name) => unitsIn(name) !== unitsIn(key));
	const converted = isOtherUnit ? " with the value in that input's unit" : '';
	return `Rename it to ${names.map((name) => `"${name}"`).join(' or ')}${converted}, or remove it.`;
}

export interface CallContext {
	tool?: Tool;
	strangers?: Place[];
	/** The zone that a date and time without one is most likely in. */
	timeZone?: string;
	asksUser?: boolean;
}

/** `limit` is set if the model is to ask the user, and then stands before `solution`. */
export type WordedFault = FieldError & { limit?: string };

const ASK = 'Do not send another value on your own: tell the user, and ask what to do.';

export function wordFault(
	fault: Fault,
	graph: SchemaGraph,
	secrets: Secrets,
	call: CallContext = {},
): WordedFault {
	const field = pathOf(fault.at);
	const isPassword = 'schema' in fault && graph.view(fault.schema).keywords.format === 'password';
	const isSensitive = isPassword || keysOf(fault.at).some((key) => secrets.isSensitive(key));
	const received = (value: unknown): unknown =>
		isSensitive && value !== undefined ? HIDDEN : echo(value, secrets);

	switch (fault.kind) {
		case 'missing': {
			const expected = inWords(graph, fault.schema);
			const when = fault.because ? ` when ${fault.because} is sent` : '';
			const what =
				expected.text.length <= 60 && !expected.isAny ? sendExpected(expected).solution : 'Add it.';
			return {
				field,
				expected: expected.text,
				received: null,
				solution: `${field} is required${when}. ${what}${notInputs(fault.strangers)}`,
			};
		}
		case 'undeclared':
			return {
				field,
				expected: onlyKeys(fault.declared),
				received: 'an undeclared key',
				solution: renameAdvice(String(fault.at.key), fault.declared, fault.meant),
			};
		case 'placeholder':
			return {
				field,
				expected: expectedOf(graph, fault.schema, 0, jsonType(fault.value)),
				received: received(fault.value),
				solution: `${field} is optional: leave it out if you have no value for it. Do not make one up.`,
			};
		case 'unread':
			return {
				// The key may be the whole JSON text of the arguments, with secrets in it.
				field: secrets.scrub(field),
				expected: onlyKeys(fault.declared),
				received: 'something that could not be read as the arguments',
				solution: 'Send each input under its own key, as valid JSON.',
			};
		case 'rounded':
			return {
				field,
				expected: fault.takesText
					? 'long digits as text'
					: `a number within ±${Number.MAX_SAFE_INTEGER}`,
				received: ROUNDED,
				solution: fault.takesText ? 'Send the original digits as text, in quotes.' : TOO_LONG,
			};
		case 'conflict':
			return {
				field,
				expected: `one value, under ${fault.name}`,
				received: 'a second spelling with another value',
				solution: `Send only "${fault.name}".`,
			};
		case 'rule':
			return {
				field,
				expected: clip(fault.expected, 300),
				received: received(fault.value) ?? null,
				solution: clip(fault.solution, 300),
				...(call.asksUser && fault.limit && { limit: clip(fault.limit, 300), solution: ASK }),
			};
		case 'value': {
			const { schema, value, params } = fault;
			const expected = inWords(graph, schema, 0, jsonType(value));
			const view = graph.view(schema);
			const broken = {
				value,
				params,
				timeZone: call.timeZone,
				expected,
				view,
				items: graph.alternatives([view.items ?? true]).filter(({ branches }) => !branches),
				types: graph.alternatives([schema]).flatMap((view) => view.types ?? []),
			};
			const error = { field, expected: expected.text, received: received(value) };
			const limit = call.asksUser && limitOf(fault.keyword, broken);
			if (limit) return { ...error, limit, solution: ASK };
			const advice = adviceFor(fault.keyword, broken);
			const { candidate } = advice;
			const isOffered =
				candidate !== undefined &&
				!isSensitive &&
				!holdsUnsafe(candidate) &&
				JSON.stringify(candidate).length <= 120 &&
				canonical(secrets.redact(value)) === canonical(value) &&
				graph.accepts(schema, candidate);
			// Advice with a suggestion could reveal a sensitive value, so the general advice replaces it.
			const { solution } = isSensitive && candidate !== undefined ? sendExpected(expected) : advice;
			return withoutUndefined({
				...error,
				solution,
				suggested_value: isOffered ? candidate : undefined,
			});
		}
	}
}
