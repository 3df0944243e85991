// Reads `$fromAI(key, description, type, default)`. n8n finds these calls in the text of every parameter,
// without evaluating it, and builds a tool's schema from them.
import { asText, isList, isObject, parseJson, withoutUndefined } from '../../json';
import { clip } from '../../words';
import { schemaOfInputs, type Input, type Inputs } from './input';

export interface FromAi {
	key: string;
	description?: string;
	/** The description as n8n compares it: an empty one differs from none. */
	wording?: string;
	type: string;
	default?: unknown;
	/** It has a default, which may be an expression. */
	isOptional: boolean;
	/** Where it starts and ends in its text. Without a closing bracket it has no end. */
	start: number;
	end?: number;
}

const TYPES = ['string', 'number', 'boolean', 'json'];
/** n8n refuses these types. The schema keeps them anyway, because it is clear what the author meant. */
const MEANT_TYPES = ['integer', 'array', 'object'];
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/gs;
const TOKEN = new RegExp(`${STRING.source}|[^"'\`]`, 'gsy');

/** The content of a quoted text, or of several joined with `+`. */
export function quotedText(source: string): string | undefined {
	const texts = source.match(STRING);
	if (!texts || !/^[\s+]*$/.test(source.replace(STRING, ''))) return undefined;
	const unescape = (_escape: string, char: string): string => (char === 'n' ? '\n' : char);
	return texts.map((text) => text.slice(1, -1).replace(/\\(.)/gs, unescape)).join('');
}

/** Splits what follows an opening bracket. Like n8n, it splits at commas inside other brackets too. */
function splitArguments(text: string): { sources: string[]; length?: number } {
	const sources = [''];
	let depth = 0;
	for (const { 0: token, index } of text.matchAll(TOKEN)) {
		if (token === '(') depth++;
		if (token === ')' && depth-- === 0) return { sources, length: index + 1 };
		if (token === ',') sources.push('');
		else sources[sources.length - 1] += token;
	}
	return { sources };
}

/** n8n reads a default by the call's type, whether or not it is in quotes. */
function readDefault(source: string, type: string): unknown {
	const text = quotedText(source);
	const isLiteral = text !== undefined || (parseJson(source) ?? null) !== null;
	if (!isLiteral) return undefined;
	const value = text ?? source.trim();
	if (type === 'string') return value;
	if (type === 'number' && Number.isFinite(Number(value))) return Number(value);
	return parseJson(type === 'boolean' ? value.toLowerCase() : value) ?? value;
}

function readCall(sources: string[]): Omit<FromAi, 'start'> {
	// After a last comma, n8n takes even a space for an argument.
	const given = sources.at(-1) === '' ? sources.slice(0, -1) : sources;
	const [key = '', description, typeSource = '"string"', ...rest] = given;
	const type = (quotedText(typeSource) ?? typeSource.trim()).toLowerCase();
	return {
		key: quotedText(key) ?? key.trim(),
		description: asText(quotedText(description ?? ''))?.trim(),
		wording: description && (quotedText(description) ?? description.trim()),
		type,
		default: readDefault(rest.join(), type),
		isOptional: rest.length > 0,
	};
}

export function fromAiCalls(value: unknown): FromAi[] {
	if (isList(value)) return value.flatMap(fromAiCalls);
	if (isObject(value)) return Object.values(value).flatMap(fromAiCalls);
	if (typeof value !== 'string') return [];
	const calls: FromAi[] = [];
	for (const { 0: opening, index: start } of value.matchAll(/\$fromAI\s*\(/gi)) {
		const from = start + opening.length;
		const { sources, length } = splitArguments(value.slice(from));
		if (length === undefined) return [...calls, { ...readCall(sources.slice(0, 1)), start }];
		calls.push({ ...readCall(sources), start, end: from + length });
	}
	return calls;
}

function jsonTypes({ type }: FromAi): string[] {
	if (type === 'json') return ['object', 'array'];
	return [...TYPES, ...MEANT_TYPES].includes(type) ? [type] : ['string'];
}

/** The value that n8n's conversion to a type gives, or undefined when it has none. */
export function asType(value: unknown, types: string[]): unknown {
	const fits = (each: unknown): boolean =>
		types.includes(isList(each) ? 'array' : typeof each) ||
		(types.includes('integer') && Number.isInteger(each));
	if (value === undefined || value === null) return undefined;
	if (fits(value)) return value;
	const converted = typeof value === 'string' ? parseJson(value) : JSON.stringify(value);
	return converted !== null && fits(converted) ? converted : undefined;
}

/** `type` replaces the call's own. A default that does not fit the type is left out. */
export function inputOfCall(call: FromAi, type?: string): Input {
	const types = type ? [type] : jsonTypes(call);
	const schema = withoutUndefined({
		type: types.length > 1 ? types : types[0],
		description: call.description,
		default: asType(call.default, types),
	});
	return { name: call.key, schema, isRequired: !call.isOptional };
}

const quoted = ({ key }: FromAi): string => `$fromAI "${clip(key, 70)}"`;

function syntaxFault(call: FromAi): string | undefined {
	if (call.end === undefined) return 'A $fromAI has a bracket or a quote that is not closed.';
	if (TYPES.includes(call.type)) return undefined;
	return `${quoted(call)} has the type "${clip(call.type, 40)}", and n8n takes only ${TYPES.join(', ')}.`;
}

/** Finds an invalid key, or a key with two types or descriptions. n8n checks this only for app nodes. */
export function keyFault(calls: FromAi[]): string | undefined {
	const firsts = new Map<string, FromAi>();
	for (const call of calls) {
		if (!/^[\w-]{1,64}$/.test(call.key))
			return `${quoted(call)} needs a key of 1 to 64 Latin letters, digits, "_" and "-".`;
		const first = firsts.get(call.key) ?? call;
		if (first.type !== call.type || first.wording !== call.wording)
			return `${quoted(call)} is used twice, with different descriptions or types.`;
		firsts.set(call.key, first);
	}
	return undefined;
}

export function inputsOfCalls(calls: FromAi[], extra: Input[] = []): Inputs {
	return {
		inputSchema: schemaOfInputs([...calls.map((call) => inputOfCall(call)), ...extra]),
		fault: calls.map(syntaxFault).find(Boolean),
	};
}
