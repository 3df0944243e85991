// Reads the Fixed Inputs option. When an expression gives no value, the call is refused: otherwise the caller
// could set that input itself.
import { ExpressionParser, UserError } from 'n8n-workflow';

import { inputMissedBy, isList, isObject, parseJson, type JsonObject, type Tool } from '../../core';
import { resolveAll, type Evaluate } from '../shared/call/caller';
import { hasExpression } from '../shared/parameters';

/** Thrown when a Fixed Inputs expression gives no value, as `$json.user.id` does without a user. */
export class MissingFixedInput extends UserError {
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

function whole(value: unknown): unknown {
	const path = missingAt(value, '');
	if (path === undefined) return value;
	throw new MissingFixedInput(path ? `no value of "${path}"` : 'nothing');
}

/** `{{ { tenant: $json.user.id } }}`, or an expression that finds such an object or its JSON. */
function fromExpression(code: string, evaluate: Evaluate): unknown {
	const value = whole(evaluate(`{{ ${withoutStringify(code)} }}`));
	if (typeof value !== 'string') return JSON.parse(JSON.stringify(value));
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

function compute(raw: unknown, evaluate: Evaluate): unknown {
	// A workflow that was written by a program may hold an object, with expressions among its values.
	if (typeof raw !== 'string') return JSON.parse(JSON.stringify(whole(resolveAll(raw, evaluate))));
	const chunks = ExpressionParser.splitExpression(raw.slice(1).trim());
	const [first, second] = chunks.filter(({ text }) => text !== '');
	const isOneExpression = first?.type === 'code' && !second;
	return isOneExpression ? fromExpression(first.text, evaluate) : fromTemplate(chunks, evaluate);
}

function asFixedInputs(value: unknown): JsonObject | undefined {
	if (!isObject(value)) throw new UserError('The Fixed Inputs option is not a JSON object.');
	return Object.keys(value).length > 0 ? value : undefined;
}

export function resolveFixedInputs(raw: unknown, evaluate: Evaluate): JsonObject | undefined {
	if (!hasExpression(raw) || !JSON.stringify(raw).includes('{{')) {
		const text = typeof raw === 'string' ? raw.replace(/^=/, '') : JSON.stringify(raw);
		return text === '' ? undefined : asFixedInputs(parseJson(text));
	}
	const computed = compute(raw, evaluate);
	const fixed = computed === null ? undefined : asFixedInputs(computed);
	if (fixed) return fixed;
	throw new MissingFixedInput('nothing');
}

/**
 * Throws for a key that only resembles an input, such as `tenantId` for `tenant_id`, because the caller could
 * still set the real input.
 */
export function checkFixedKeys(tool: Tool, fixed: JsonObject = {}): void {
	for (const key of Object.keys(fixed)) {
		const input = inputMissedBy(tool, key);
		if (input === undefined) continue;
		throw new UserError(
			`Fixed Inputs has "${key}", which does not replace the input "${input}". Use exactly that name.`,
		);
	}
}
