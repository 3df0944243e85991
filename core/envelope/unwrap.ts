// Takes a response out of JSON text, one-element arrays and MCP results.
import { asObject, isList, isObject, parseJson, withoutBom } from '../json';

const MOST_WRAPPINGS = 10;

const isTextBlock = (value: unknown): boolean =>
	isObject(value) && value.type === 'text' && 'text' in value;

function fromBlocks(blocks: unknown[]): unknown {
	const texts = blocks.filter(isTextBlock);
	const withJson = texts.filter((block) => /^\s*[[{]/.test(String(asObject(block).text)));
	return [blocks, texts, withJson].find(({ length }) => length === 1)?.[0];
}

/** The value one wrapping further in, or undefined when there is none. */
function inside(value: unknown): unknown {
	if (typeof value === 'string') return parseJson(withoutBom(value));
	if (isList(value)) return fromBlocks(value);
	if (!isObject(value) || 'status' in value) return undefined;
	if (isTextBlock(value)) return value.text;
	const { structuredContent, content } = value;
	if (isObject(structuredContent) && ('status' in structuredContent || !isList(content)))
		return structuredContent;
	if (isList(content)) return content.length > 0 ? content : structuredContent;
	if ('jsonrpc' in value) return value.result;
	// n8n's tool nodes log their answer under `response`.
	return 'response' in value && Object.keys(value).length === 1 ? value.response : undefined;
}

/** Removes all wrappings. `isError` is true if any of them was an MCP result flagged as an error. */
export function unwrap(wrapped: unknown): { response: unknown; isError: boolean } {
	let response = wrapped;
	let isError = false;
	for (let layer = 0; layer < MOST_WRAPPINGS; layer++) {
		isError ||= asObject(response).isError === true;
		const inner = inside(response);
		if (inner === undefined) break;
		response = inner;
	}
	return { response, isError };
}
