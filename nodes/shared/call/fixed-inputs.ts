// Evaluates the expressions of Fixed Inputs. When one gives no value, the call is refused: otherwise the
// caller could set that input itself.
import { ExpressionParser, UserError } from 'n8n-workflow';

import {
	asObject,
	isList,
	isObject,
	NO_CLAIM,
	omit,
	parseJson,
	traitsOf,
	type JsonObject,
	type ParameterValues,
} from '../../../core';
import { whyNoRequest } from '../host/read/mcp-request';
import { resolveAll, type Caller, type Evaluate, type Resolve } from './caller';

/** Thrown when a Fixed Inputs expression gives no value, as `$json.user.id` does without a user. */
class MissingFixedInput extends UserError {
	constructor(what: string) {
		super(`The Fixed Inputs expression gives ${what} for this caller.`);
	}
}

/** The path of the first value that is missing, or that was turned into text while it was missing. */
function missingAt(value: unknown, path: string): string | undefined {
	const isMadeOfNothing =
		typeof value === 'string' && value.includes('undefined') && !/\s/.test(value);
	if (value === undefined || isMadeOfNothing || Number.isNaN(value)) return path;
	if (!isObject(value) && !isList(value)) return undefined;
	return Object.entries(value)
		.map(([key, child]) => missingAt(child, path ? `${path}.${key}` : key))
		.find((found) => found !== undefined);
}

/** Removes an outer `JSON.stringify()` or `.toJsonString()`, which would hide undefined values. */
function withoutStringify(code: string): string {
	const inner =
		/^\s*JSON\.stringify\((.*)\)\s*$/s.exec(code) ?? /^(.*)\.toJsonString\(\)\s*$/s.exec(code);
	return inner ? `[${inner[1]}][0]` : code;
}

const asJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

function whole(value: unknown, name = ''): unknown {
	const path = missingAt(value, name);
	if (path === undefined) return value;
	throw new MissingFixedInput(path ? `no value of "${path}"` : 'nothing');
}

/** `{{ { tenant: $json.user.id } }}`, or an expression that finds such an object or its JSON. */
function fromExpression(code: string, evaluate: Evaluate): unknown {
	const value = whole(evaluate(`{{ ${withoutStringify(code)} }}`));
	if (typeof value !== 'string') return asJson(value);
	if (!code.includes('{')) return parseJson(value);
	throw new UserError('The Fixed Inputs expression builds text. Let it give the object itself.');
}

function asJsonText(code: string, evaluate: Evaluate, isInQuotes: boolean): string {
	const plain = isInQuotes ? code : withoutStringify(code);
	const value = whole(evaluate(`{{ ${plain} }}`));
	if (isInQuotes) {
		if (value === null) throw new MissingFixedInput('nothing');
		return JSON.stringify(String(value)).slice(1, -1);
	}
	const isJsonAlready =
		plain === code && typeof value === 'string' && parseJson(value) !== undefined;
	return isJsonAlready ? value : JSON.stringify(value);
}

/** `{ "tenant": "{{ $json.user.id }}" }`. n8n would paste each value in as it is, quotes and all. */
function fromTemplate(chunks: ExpressionParser.ExpressionChunk[], evaluate: Evaluate): unknown {
	let json = '';
	for (const { type, text } of chunks) {
		const isInQuotes = json.replace(/\\./gs, '').split('"').length % 2 === 0;
		json += type === 'code' ? asJsonText(text, evaluate, isInQuotes) : text;
	}
	return parseJson(json);
}

const chunksOf = (expression: string): ExpressionParser.ExpressionChunk[] =>
	ExpressionParser.splitExpression(expression.slice(1).trim()).filter(({ text }) => text !== '');

function compute(raw: unknown, evaluate: Evaluate): unknown {
	// A workflow that was written by a program may hold an object, with expressions among its values.
	if (typeof raw !== 'string') return asJson(whole(resolveAll(raw, evaluate)));
	const chunks = chunksOf(raw);
	const [first, second] = chunks;
	const isOneExpression = first?.type === 'code' && !second;
	return isOneExpression ? fromExpression(first.text, evaluate) : fromTemplate(chunks, evaluate);
}

function resolveJson(raw: unknown, evaluate: Evaluate): unknown {
	const computed = compute(raw, evaluate);
	const isEmpty = computed === null || (isObject(computed) && Object.keys(computed).length === 0);
	if (isEmpty) throw new MissingFixedInput('nothing');
	return computed ?? 'no JSON';
}

function rowExpression(name: string, code: string, evaluate: Evaluate): unknown {
	const plain = withoutStringify(code);
	const value = whole(evaluate(`{{ ${plain} }}`), name);
	return plain === code ? value : evaluate(`{{ ${code} }}`);
}

/** In `org_{{ $json.id }}`, n8n would write nothing for a missing value, and one text for every object. */
function asPartOfText(name: string, value: unknown): string {
	if (value === null || isObject(value) || isList(value))
		throw new MissingFixedInput(`no text for "${name}"`);
	return String(value);
}

function resolveRow(row: unknown, evaluate: Evaluate): unknown {
	const { value } = asObject(row);
	const name = String(asObject(row).name);
	if (typeof value !== 'string') return asJson(whole(resolveAll(value, evaluate), name));
	const chunks = chunksOf(value);
	const parts = chunks.map(({ type, text }) =>
		type === 'code' ? rowExpression(name, text, evaluate) : text,
	);
	if (parts.length <= 1) return asJson(whole(parts[0], name));
	return parts.map((part) => asPartOfText(name, part)).join('');
}

/** Whether an expression reads a claim of a caller who has claims. To lack one is then no mistake of the owner's. */
function readsClaim(caller: Caller, raw: unknown): boolean {
	const claim = traitsOf(caller.node).hasStrictRows
		? /\buser\b.*\b(claims|email)\b/
		: /\buser\b.*\bclaims\b/;
	return claim.test(JSON.stringify(raw)) && caller.user !== undefined;
}

/** A node's options without Fixed Inputs, whose expressions only `valuesFor` may evaluate. */
export const withoutFixedInputs = (options: unknown): JsonObject =>
	omit(asObject(options), ['fixedInputs', 'fixedInputRows']);

/**
 * Evaluates a node's parameters for this caller, and throws for a fixed input that has no value, unless it
 * lacks a claim. Execute step has no caller, so it passes `onMissing`, and such an input is left without a value.
 */
export function valuesFor(caller: Caller, onMissing?: () => void): ParameterValues {
	function read(raw: unknown, resolve: Resolve<unknown>): unknown {
		try {
			return caller.value('Fixed Inputs', raw, resolve);
		} catch (error) {
			const isMissing = error instanceof MissingFixedInput;
			if (isMissing && onMissing) return void onMissing();
			if (isMissing && readsClaim(caller, raw)) return NO_CLAIM;
			const readsRequest = isMissing && /\b(headers|user|body)\b/.test(JSON.stringify(raw));
			const cause = readsRequest && whyNoRequest(caller.context);
			throw cause ? new UserError(`${error.message} ${cause}`) : error;
		}
	}
	return {
		of: (label, raw) => caller.value(label, raw),
		json: (raw) => read(raw, resolveJson),
		row: (name, value) => read({ name, value }, resolveRow),
	};
}
