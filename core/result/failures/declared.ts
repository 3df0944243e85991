// Applies the failures that a description declares in `outputs.failure`.
import { toErrorCode } from '../../description/name';
import type { DeclaredFailure, Tool, When } from '../../description/tool';
import { errorEnvelope, type ErrorEnvelope } from '../../envelope/envelope';
import {
	asObject,
	canonical,
	fieldOf,
	isList,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../../json';
import { temporaryIn, withoutRepeatAdvice } from './retry';
import { fullResponse, type Verdict } from './shapes';

interface Subject {
	status?: unknown;
	/** The error's message. It is unset when the item is data. */
	message?: string;
	/** The objects to look for `when.field` in: the item, and the HTTP body inside it. */
	values: unknown[];
	isEmpty: boolean;
}

/** These codes say that the tool did not run or did only part of its work. No `when` overrides them. */
const FINAL_CODES = [
	'VALIDATION_ERROR',
	'INPUT_TOO_LARGE',
	'TOOL_MISCONFIGURED',
	'TOOL_WAITING',
	'PARTIAL_FAILURE',
];

function isEmpty(value: unknown): boolean {
	if (isList(value)) return value.length === 0;
	if (!isObject(value)) return value === '' || value === null;
	return Object.keys(value).length === 0 || (value.count === 0 && isEmpty(value.items));
}

const isSame = (a: unknown, b: unknown): boolean =>
	typeof a === 'object' ? canonical(a) === canonical(b) : String(a) === String(b);

const CONDITIONS: Array<(when: When, subject: Subject) => boolean> = [
	({ httpStatus }, { status }) => !httpStatus || httpStatus.includes(Number(status)),
	({ empty }, subject) => !empty || subject.isEmpty,
	({ messageContains }, { message }) =>
		!messageContains ||
		messageContains.some((part) => message?.toLowerCase().includes(part.toLowerCase())),
	({ field, equals = [] }, { values }) =>
		!field ||
		values
			.map((value) => fieldOf(asObject(value), field))
			.some((found) => found !== undefined && equals.some((wanted) => isSame(found, wanted))),
];

function firstFit({ failures }: Tool, subject: Subject): DeclaredFailure | undefined {
	return failures.find(({ when }) => when && CONDITIONS.every((holds) => holds(when, subject)));
}

const adviceOf = ({ solution, retryable, retryAfterSeconds }: DeclaredFailure): object =>
	withoutUndefined({ solution, retryable, retry_after_seconds: retryAfterSeconds });

/** The details that a declared failure adds its advice to. Its `retryable` replaces the package's. */
function detailsUnder({ retryable }: DeclaredFailure, details: JsonObject): JsonObject {
	const plain = withoutUndefined(withoutRepeatAdvice(details));
	const isInferred = temporaryIn(details) !== undefined || 'http_status' in details;
	return retryable !== undefined && isInferred ? omit(plain, ['temporary', 'retryable']) : plain;
}

function errorOf(failure: DeclaredFailure, details: object = {}, fallback?: string): ErrorEnvelope {
	const message = failure.description ?? fallback ?? 'The tool could not do what was asked.';
	return errorEnvelope({
		code: failure.code,
		message,
		details: { ...details, ...adviceOf(failure) },
	});
}

function forFailure(tool: Tool, envelope: ErrorEnvelope, body: unknown): ErrorEnvelope {
	const { code, message, details = {} } = envelope.data;
	const named = (given: unknown): DeclaredFailure | undefined =>
		tool.failures.find((each) => each.code === toErrorCode(String(given)));
	const own = code === 'TOOL_EXECUTION_FAILED' ? undefined : named(code);
	const subject = {
		status: details.http_status,
		message,
		values: [body],
		isEmpty: code === 'EMPTY_TOOL_RESPONSE',
	};
	const fit = own || FINAL_CODES.includes(code) ? undefined : firstFit(tool, subject);
	if (fit) {
		const reason = fit.description === undefined ? undefined : message;
		return {
			...envelope,
			data: errorOf(fit, { ...detailsUnder(fit, details), reason }, message).data,
		};
	}
	const declared = own ?? named(details.cause_code) ?? named(code);
	if (!declared) return envelope;
	const data = {
		code: declared.code,
		message,
		details: { ...adviceOf(declared), ...detailsUnder(declared, details) },
	};
	return { ...envelope, data: errorEnvelope(data).data };
}

function forData(tool: Tool, data: unknown, isAlone: boolean): ErrorEnvelope | undefined {
	const response = isObject(data) ? fullResponse(data) : undefined;
	const isNothing = isAlone && isEmpty(response ? (response.body ?? null) : data);
	const fit = firstFit(tool, {
		status: response?.status,
		values: [data, response?.body],
		isEmpty: isNothing,
	});
	return fit && errorOf(fit, { row: isNothing ? undefined : (response?.body ?? data) });
}

export function withDeclaredFailure(tool: Tool, verdict: Verdict, isAlone: boolean): Verdict {
	if (tool.failures.length === 0) return verdict;
	if (verdict.envelope?.status === 'error') {
		const declared = forFailure(tool, verdict.envelope, verdict.body);
		return declared === verdict.envelope ? verdict : { envelope: declared };
	}
	const declared = forData(tool, verdict.envelope ? verdict.envelope.data : verdict.data, isAlone);
	return declared ? { envelope: declared } : verdict;
}

export const declaredForNothing = (tool: Tool): ErrorEnvelope | undefined =>
	forData(tool, [], true);
