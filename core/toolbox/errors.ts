import { ToolNotFoundError } from '../description/error';
import { Secrets } from '../description/sensitive';
import { executionFailed, misconfigured, validationError } from '../envelope/built-in-errors';
import { errorEnvelope, type ErrorEnvelope } from '../envelope/envelope';
import { asText, type JsonObject } from '../json';
import { LIMITS } from '../limits';
import { describeError } from '../result/failures/describe';
import { byLikeness, clip, count } from '../words';

export function toolNotFoundAmong(name: string, names: Iterable<string>): ToolNotFoundError {
	return new ToolNotFoundError(clip(name, 100), byLikeness(name, names).slice(0, 3));
}

/** Each has a space, which a host's name such as auth.example.com cannot have. */
const NOT_SIGNED_IN = /Authentication failed|OAuth2? (access|credential|token)|HTTP 40[13]/i;

/**
 * The envelope for a node that could not supply its tools. It is retryable only for a remote MCP
 * server, which may be back later, and only if the failure is not about credentials.
 */
export function unavailable(node: string, error: unknown, isRemoteServer: boolean): ErrorEnvelope {
	// n8n wraps the cause in "Error in sub-node", and that of a remote MCP server in "Could not connect".
	const { message, description } = error as JsonObject;
	const cause = String(message).startsWith('Error in sub-node') ? asText(description) : undefined;
	const { data } = describeError(cause ?? message, new Secrets()).envelope;
	if (data.code === 'TOOL_MISCONFIGURED')
		return misconfigured(`"${node}" has no credential that it can use.`);
	if (!isRemoteServer || NOT_SIGNED_IN.test(data.message))
		return misconfigured(`"${node}" cannot be set up: ${data.message}`);
	return executionFailed(
		`The server behind "${node}" is not available, so its tools are missing: ${data.message}`,
		{
			solution: 'Nothing was run. List the tools again later.',
			retryable: true,
		},
	);
}

/**
 * The envelope for arguments that passed the JSON Schema but failed the tool's own schema. The
 * "received …" part of each message is removed, because the value may be sensitive.
 */
export function refusedByTool(
	issues: Array<{ path: PropertyKey[]; message: string }>,
): ErrorEnvelope {
	const errors = issues.slice(0, LIMITS.listedFaults).map(({ path, message }) => ({
		field: path.join('.') || 'arguments',
		expected: 'a value that the tool takes',
		solution: `${clip(message.replace(/,? received .*/s, ''), 200)}.`,
	}));
	const message = `The tool refuses ${count(issues.length, 'parameter')}: ${errors.map(({ field }) => field).join(', ')}.`;
	const errorCount = issues.length;
	return validationError({ valid: false, code: 'VALIDATION_ERROR', message, errors, errorCount });
}

export function notStarted(): ErrorEnvelope {
	return executionFailed('The call timed out while it waited for its turn.', {
		solution: 'Nothing was started. Call again.',
		retryable: true,
	});
}

export function declined(feedback?: string): ErrorEnvelope {
	const solution = feedback
		? "Nothing was run. Follow the person's feedback."
		: 'Nothing was run. Stop, and ask the user how to go on.';
	const details = { solution, feedback, retryable: false };
	return errorEnvelope({ code: 'CALL_DECLINED', message: 'A person declined this call.', details });
}

export function notReviewed(error: unknown): ErrorEnvelope {
	const { message } = describeError(error, new Secrets()).envelope.data;
	return executionFailed(
		`The call needs a person's approval, which could not be asked for: ${message}`,
		{
			solution: 'Nothing was run. Tell the user.',
		},
	);
}
