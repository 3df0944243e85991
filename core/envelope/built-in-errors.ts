// The built-in errors, each with what the agent should do next.
import type { Refused } from '../arguments/messages/refusal';
import type { ToolNotFoundError } from '../description/error';
import type { Tool } from '../description/tool';
import { byteSize, type JsonObject } from '../json';
import { LIMITS } from '../limits';
import { clip } from '../words';
import { errorEnvelope, type Envelope, type ErrorEnvelope, type Meta } from './envelope';
import { ERROR_FORMATS, formatEnvelope } from './formats';

export function toolMeta(tool: Tool): Partial<Meta> {
	const { name, version, deprecated } = tool;
	return {
		tool: clip(name, 100) || undefined,
		version: version && clip(version, 100),
		deprecated: typeof deprecated === 'string' ? clip(deprecated, 300) : deprecated,
	};
}

/**
 * Builds the error envelope for a call that `validateArguments` refused. It lists as many faulty
 * inputs as fit the size limit in every error format, and counts the rest in `omitted_errors`.
 */
export function validationError(refused: Refused, meta: Partial<Meta> = {}): ErrorEnvelope {
	const { code, message, errorCount } = refused;
	for (let listed = refused.errors.length; ; listed--) {
		const errors = refused.errors.slice(0, listed);
		const { field, expected, solution } = errors[0] ?? {};
		const details = {
			field,
			expected,
			solution,
			errors,
			omitted_errors: errorCount - listed || undefined,
		};
		const envelope = errorEnvelope({ code, message, details }, meta);
		const fits = (): boolean =>
			ERROR_FORMATS.every(
				(format) => byteSize(formatEnvelope(envelope, format)) <= LIMITS.errorBytes,
			);
		if (listed <= 1 || fits()) return envelope;
	}
}

/** The error for an unknown tool name. `otherwise` is the advice when no name is similar. */
export function toolNotFound(
	{ requested, nearest }: ToolNotFoundError,
	otherwise = 'List the tools and pick one.',
): ErrorEnvelope {
	const solution = nearest[0]
		? `Call one of the nearest tools, such as "${nearest[0]}".`
		: otherwise;
	return errorEnvelope({
		code: 'TOOL_NOT_FOUND',
		message: `There is no tool named "${requested}".`,
		details: { requested_tool_name: requested, nearest_names: nearest, solution },
	});
}

const MISCONFIGURED = "The tool is misconfigured, so a retry won't help. ";

export function misconfigured(cause: string, details: JsonObject = {}): ErrorEnvelope {
	return errorEnvelope({
		code: 'TOOL_MISCONFIGURED',
		message: MISCONFIGURED + clip(cause, 700),
		details: {
			...details,
			solution: 'Do not retry. Tell the user that the owner of the tool has to fix it.',
			retryable: false,
		},
	});
}

/**
 * Returns the cause of a TOOL_MISCONFIGURED error, to show to the owner, or undefined for any other
 * envelope. The cause is cut from the message, because an envelope that a sub-workflow sent has it
 * nowhere else.
 */
export function faultIn({ status, data }: Envelope): string | undefined {
	if (status !== 'error' || data.code !== 'TOOL_MISCONFIGURED') return undefined;
	return data.message.replace(MISCONFIGURED, '');
}

export function executionFailed(message: string, details: JsonObject = {}): ErrorEnvelope {
	return errorEnvelope({ code: 'TOOL_EXECUTION_FAILED', message, details });
}

/** The advice for a partial failure whose failed items can be sent again without harm. */
export const REPEAT_WHAT_FAILED = 'Use the results, and repeat only what failed.';

export function stopped(): ErrorEnvelope {
	return executionFailed('The tool timed out or was cancelled.', { temporary: 'cut_off' });
}

export function waiting(): ErrorEnvelope {
	return errorEnvelope({
		code: 'TOOL_WAITING',
		message:
			'The tool has started and is paused until a set time or an approval. Do not call it again.',
		details: {
			solution:
				'Tell the user that the request is pending. Another call would start it a second time.',
			retryable: false,
		},
	});
}

/**
 * The error for a sub-workflow whose items ended at the node `other`, while the node `last` ran
 * last and gave none. n8n returns only the items of the last node.
 */
export function resultElsewhere(last: string, other: string): ErrorEnvelope {
	return executionFailed(
		`The tool ran, but its result is unclear: its last node, "${last}", gave nothing, while another branch ended with items at "${other}".`,
		{
			solution:
				'The work may be done, so do not call again. The owner has to join the branches, with Merge.',
		},
	);
}

export function emptyResponse(): ErrorEnvelope {
	return errorEnvelope({
		code: 'EMPTY_TOOL_RESPONSE',
		message: 'The tool ran and returned nothing.',
		details: {
			solution:
				'Nothing may have matched. Check the arguments, and do not assume that an action was done.',
		},
	});
}
