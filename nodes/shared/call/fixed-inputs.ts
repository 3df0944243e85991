// Reads Fixed Inputs, as rows or as JSON. When an expression gives no value, the call is refused: otherwise the
// caller could set that input itself.
import { ExpressionParser, UserError } from 'n8n-workflow';

import {
	asObject,
	formRows,
	formTypeOf,
	inputMissedBy,
	isList,
	isObject,
	omit,
	parseJson,
	pickedName,
	type JsonObject,
	type Tool,
} from '../../../core';
import { hasExpression } from '../parameters';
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

/** Turns a date, for example, into the text that it would be in an item. */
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

function asFixedInputs(value: unknown): JsonObject | undefined {
	if (!isObject(value)) throw new UserError('Fixed Inputs as JSON is not a JSON object.');
	return Object.keys(value).length > 0 ? value : undefined;
}

function resolveJson(raw: unknown, evaluate: Evaluate): JsonObject | undefined {
	if (!hasExpression(raw) || !JSON.stringify(raw).includes('{{')) {
		const text = typeof raw === 'string' ? raw.replace(/^=/, '') : JSON.stringify(raw);
		return text === '' ? undefined : asFixedInputs(parseJson(text));
	}
	const computed = compute(raw, evaluate);
	const fixed = computed === null ? undefined : asFixedInputs(computed);
	if (fixed) return fixed;
	throw new MissingFixedInput('nothing');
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
	const { value = '' } = asObject(row);
	const name = String(asObject(row).name);
	if (!hasExpression(value)) return value;
	if (typeof value !== 'string') return asJson(whole(resolveAll(value, evaluate), name));
	const chunks = chunksOf(value);
	const parts = chunks.map(({ type, text }) =>
		type === 'code' ? rowExpression(name, text, evaluate) : text,
	);
	if (parts.length <= 1) return asJson(whole(parts[0], name));
	return parts.map((part) => asPartOfText(name, part)).join('');
}

/** The name of a row's input, or undefined for a row that is still empty. */
function nameOfRow({ name, value = '' }: JsonObject): string | undefined {
	const picked = pickedName(name);
	if (picked === undefined && value === '') return undefined;
	if (picked === undefined || /^=|\{\{/.test(picked))
		throw new UserError('A row of Fixed Inputs has no Name. Type the name of its input.');
	if (!hasExpression(value) && String(value).includes('{{'))
		throw new UserError(
			`The Value of the fixed input "${picked}" has {{ }}, but is plain text. Switch it to Expression.`,
		);
	return picked;
}

/** A row's box holds only text. For an input that takes no text, `5` or `true` means that value. */
function asTypeOfInput(tool: Tool, name: string, value: unknown): unknown {
	if (typeof value !== 'string') return value;
	const type = formTypeOf(tool.inputSchema, name);
	if (type === 'string' || type === 'any') return value;
	const parsed = parseJson(value);
	// A number that would lose digits stays text, and so does `null`.
	return parsed !== null && JSON.stringify(parsed) === value.trim() ? parsed : value;
}

/** A key that only resembles an input, such as `tenantId` for `tenant_id`, would leave that input to the caller. */
function checkName(tool: Tool, name: string): void {
	const input = inputMissedBy(tool, name);
	if (input === undefined) return;
	throw new UserError(
		`Fixed Inputs has "${name}", which does not replace the input "${input}". Use exactly that name.`,
	);
}

function unlessMissing<T>(read: () => T, onMissing: () => void): T | undefined {
	try {
		return read();
	} catch (error) {
		// eslint-disable-next-line @n8n/community-nodes/require-node-api-error
		if (!(error instanceof MissingFixedInput)) throw error;
		onMissing();
		return undefined;
	}
}

/** A node's Fixed Inputs, with their values for one caller. */
export interface FixedInputs {
	names: string[];
	/** The values, as this tool takes them. It throws if one of the `chosen` names only resembles an input. */
	valuesFor(tool: Tool, chosen?: string[]): JsonObject | undefined;
}

/** A node's options without Fixed Inputs, whose expressions only `readFixedInputs` may evaluate. */
export const withoutFixedInputs = (options: unknown): JsonObject =>
	omit(asObject(options), ['fixedInputs', 'fixedInputRows']);

/**
 * Reads Fixed Inputs from a node's raw `options`, and throws for a mistake or a missing value. Execute step
 * has no caller, so it passes `onMissing`, and then what has no value is left out.
 */
export function readFixedInputs(
	caller: Caller,
	options: unknown,
	onMissing?: () => void,
): FixedInputs {
	const { fixedInputs = '', fixedInputRows } = asObject(options);
	function read<T>(raw: unknown, resolve: Resolve<T>): T | undefined {
		const value = (): T => caller.value('Fixed Inputs', raw, resolve);
		return onMissing ? unlessMissing(value, onMissing) : value();
	}
	const json = read(fixedInputs, resolveJson) ?? {};
	const rows = new Map<string, unknown>();
	for (const row of formRows(fixedInputRows)) {
		const name = nameOfRow(row);
		if (name === undefined) continue;
		if (rows.has(name) || Object.hasOwn(json, name))
			throw new UserError(`Fixed Inputs has "${name}" twice. Remove one of them.`);
		const value = read({ ...row, name }, resolveRow);
		if (value !== undefined) rows.set(name, value);
	}
	const names = [...Object.keys(json), ...rows.keys()];
	return {
		names,
		valuesFor(tool, chosen = names) {
			if (chosen.length === 0) return undefined;
			for (const name of chosen) checkName(tool, name);
			const valueOf = (name: string): unknown =>
				rows.has(name) ? asTypeOfInput(tool, name, rows.get(name)) : json[name];
			return Object.fromEntries(chosen.map((name) => [name, valueOf(name)]));
		},
	};
}
