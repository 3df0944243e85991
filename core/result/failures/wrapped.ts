// Reads an error inside an MCP result. A remote tool wrote its text for a model, so it is kept whole.
import type { Secrets } from '../../description/sensitive';
import { readEnvelope } from '../../envelope/read';
import { sanitiseAdvice } from '../../envelope/sanitise';
import { unwrap } from '../../envelope/unwrap';
import { asList, asObject, asText, isObject, type JsonObject } from '../../json';
import { reasonIn } from './body';
import { describeError, type Failure, type ShapeContext } from './describe';

/** The text of a result, which may have several blocks. Undefined if the result is JSON. */
function textOf(response: unknown): string | undefined {
	if (typeof response !== 'object') return String(response);
	const blocks = asList(response).map(asObject);
	const texts = blocks.flatMap(({ type, text }) => (type === 'text' ? (asText(text) ?? []) : []));
	return asText(texts.join('\n'));
}

function describeRemoteError(response: unknown, secrets: Secrets): Failure {
	const text = textOf(response);
	const reason = text ?? reasonIn(response);
	const { envelope } = describeError(reason ?? response, secrets);
	const { code, message: short, details } = envelope.data;
	if (code !== 'TOOL_EXECUTION_FAILED') return { envelope, body: response };
	const message = sanitiseAdvice(reason ?? '', secrets) || short;
	const isSaid =
		text !== undefined ||
		(isObject(response) && Object.values(response).every((each) => each === reason));
	const all = isSaid ? details : { ...details, row: response };
	return {
		envelope: { ...envelope, data: { code, message, ...(all && { details: all }) } },
		body: response,
	};
}

export function wrappedError(item: JsonObject, { secrets }: ShapeContext): Failure | undefined {
	if (!('isError' in item || 'content' in item || 'response' in item)) return undefined;
	const { response, isError } = unwrap(item);
	const inner = response === item ? undefined : readEnvelope(response)?.envelope;
	if (inner?.status === 'error') return { envelope: inner };
	return isError && response !== item ? describeRemoteError(response, secrets) : undefined;
}
