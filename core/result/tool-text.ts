// Reads the results of n8n's own tools. They mostly give text, which holds items, an error or an
// MCP result.
import { readEnvelope } from '../envelope/read';
import { asObject, asText, canonical, isList, isObject, parseJson, type JsonObject } from '../json';
import { exactJson, exactNumber } from '../values/exact';
import { reasonIn } from './failures/body';
import type { ResultItems } from './to-envelope';

/** A file that a tool gave. n8n's binary data has this shape too, and may hold only a reference in `data`. */
export interface ResultFile {
	/** The content in base64. */
	data: string;
	mimeType: string;
	fileName?: string;
}

export interface TextResult extends ResultItems {
	/** The content blocks that are not text, such as images. */
	files?: ResultFile[];
	/** What a remote MCP server wrote beside its structured content, if that says something else. */
	text?: unknown;
}

const ERROR_TEXT =
	/^(?:HTTP (\d{3}) )?(?:There was an error|Error during node execution|\w*Error): (.*)$/s;
const CALCULATOR_ERROR = "I don't know how to do that.";

const one = (value: unknown): TextResult => ({ results: [{ value }] });
const parsed = (result: unknown): unknown =>
	typeof result === 'string' ? (exactJson(result) ?? result) : result;

/** The error in a text such as `There was an error: "Sold out"`. */
function errorIn(text: string): JsonObject | undefined {
	const [, httpCode, quoted] = ERROR_TEXT.exec(text) ?? [];
	if (quoted === undefined) return undefined;
	const message = quoted.replace(/^"(.*)"$/s, '$1');
	return errorIn(message) ?? { message, httpCode };
}

/** Treats a value as one item, even a list. A list that holds only an envelope is unwrapped. */
function asValue(value: unknown): TextResult {
	return one(isList(value) && value.length === 1 && readEnvelope(value[0]) ? value[0] : value);
}

export function readText(result: unknown): TextResult {
	const error = typeof result === 'string' ? errorIn(result) : undefined;
	if (error) return { results: [{ error }] };
	if (result === '') return { results: [], isEmptyText: true };
	return result === undefined ? { results: [] } : asValue(parsed(result));
}

export function readItems(result: unknown): TextResult {
	const value = typeof result === 'string' ? (parseJson(result) ?? result) : result;
	return isList(value) ? { results: value.map((item) => ({ value: item })) } : readText(value);
}

/** Reads the Think tool's result. It only repeats its input, so it is never taken for a failure. */
export const readThought = (result: unknown): TextResult => one({ value: result ?? '' });

export function readCalculation(result: unknown): TextResult {
	if (result === CALCULATOR_ERROR)
		return {
			results: [
				{ error: 'The input is not a sum that can be worked out. Send one such as 2 * (3 + 4).' },
			],
		};
	return one(exactNumber(String(result)) ?? result);
}

/** The keys of a GraphQL response, and the key of the item that "Continue" leaves. */
const GRAPHQL_KEYS = ['data', 'errors', 'error'];

/**
 * The reason in an item of the GraphQL node that is no GraphQL response. The node ignores the HTTP status, so
 * it gives the body of a 401, such as `{ "message": "Bad credentials" }`, as an ordinary item.
 */
export function refusedQuery(item: JsonObject): string | undefined {
	if (GRAPHQL_KEYS.some((key) => key in item)) return undefined;
	return reasonIn(item) ?? 'The server did not send a GraphQL response.';
}

const isBlock = (value: unknown): boolean => isObject(value) && typeof value.type === 'string';

function contentOf(block: JsonObject): unknown[] {
	// Under AI Agent 3, a vector store without Include Metadata writes `pageContent` for `text`.
	if (block.type === 'text') return [parsed(block.text ?? block.pageContent)];
	const resource = block.type === 'resource_link' ? block : asObject(block.resource);
	return 'uri' in resource && !('blob' in resource) ? [resource] : [];
}

function fileOf(block: JsonObject): ResultFile[] {
	if (contentOf(block).length > 0) return [];
	const { data, blob, mimeType, uri } = { ...block, ...asObject(block.resource) };
	const type = asText(mimeType) ?? 'application/octet-stream';
	return [{ data: String(blob ?? data ?? ''), mimeType: type, fileName: asText(uri) }];
}

/** Reads a remote MCP server's result: content blocks, structured content, or either with `isError`. */
export function readContent(result: unknown): TextResult {
	const value = parsed(result);
	if (!isList(value) || !value.every(isBlock)) return asValue(value);
	const contents = value.map(asObject).flatMap(contentOf);
	const files = value.map(asObject).flatMap(fileOf);
	if (value.length === 0) return { results: [] };
	return { ...asValue(contents.length === 1 ? contents[0] : contents), files };
}

export function readBoth(content: unknown, structured: unknown): TextResult {
	const { files, results } = readContent(content);
	const text = results[0]?.value;
	// Many servers repeat the structured content as text, or wrap a plain value as `{ result }`.
	const values = Object.values(asObject(structured));
	const repeats = [structured, ...(values.length === 1 ? [values[0], [values[0]].flat()[0]] : [])];
	const isRepeat =
		text === undefined || repeats.some((each) => canonical(each) === canonical(text));
	return { ...asValue(structured), files, text: isRepeat ? undefined : text };
}

export function readDocuments(result: unknown): TextResult {
	const value = parsed(result);
	return isList(value) && value.every(isBlock)
		? one(value.map(asObject).flatMap(contentOf))
		: readText(result);
}
