// Converts errors between the standard format and the `enriched` and `problem` formats.
import { randomUUID } from 'node:crypto';

import {
	asList,
	asObject,
	asText,
	isObject,
	omit,
	withoutUndefined,
	type JsonObject,
} from '../json';
import { show } from '../words';
import type { Envelope, ErrorData, ErrorEnvelope } from './envelope';

export const ERROR_FORMATS = ['standard', 'enriched', 'problem'] as const;
/**
 * How an error is written. `standard` has a code, a message and details in `data`. `enriched`
 * always adds `field`, `received`, `expected.conditions` and `solution` to the details. `problem`
 * has a list of problem details in `errors`, in place of `data`.
 */
export type ErrorFormat = (typeof ERROR_FORMATS)[number];

const NO_FIELD = '';
const FIRST_FAULT = ['field', 'expected', 'solution'];

/** Returns `details.errors` if it lists faulty inputs. An API's own `errors` give an empty list. */
function faultsOf(details: JsonObject): JsonObject[] {
	const errors = asList(details.errors).filter(isObject);
	return errors.every(({ field, solution }) => asText(field) && asText(solution)) ? errors : [];
}

function toEnriched({ data, meta }: ErrorEnvelope): JsonObject {
	const details = data.details ?? {};
	const faults = faultsOf(details);
	const received = (faults.length > 0 ? faults : [details]).filter(
		(fault) => asText(fault.field) && 'received' in fault,
	);
	// The format's schema allows no digits in a code.
	const code =
		data.code
			.toUpperCase()
			.replace(/[^A-Z]+/g, '_')
			.replace(/^_|_$/g, '') || 'ERROR';
	const conditions =
		faults.length > 1
			? faults.map(({ field, expected }) => `${field}: ${expected}`)
			: [details.expected];
	return {
		status: 'error',
		data: {
			...data,
			code,
			details: {
				...details,
				...(code !== data.code && { original_code: data.code }),
				field: asText(details.field) ?? NO_FIELD,
				received: Object.fromEntries(received.map((fault) => [fault.field, fault.received])),
				expected: { conditions: conditions.filter((each) => each !== undefined).map(show) },
				solution: asText(details.solution) ?? data.message,
			},
		},
		meta,
	};
}

export function isEnriched(details: unknown): boolean {
	return Array.isArray(asObject(asObject(details).expected).conditions);
}

export function fromEnriched(data: ErrorData): ErrorData {
	const details = data.details ?? {};
	const conditions = asList(asObject(details.expected).conditions);
	const received = asObject(details.received);
	const firstFault = asObject(asList(details.errors)[0]);
	return {
		code: asText(details.original_code) ?? data.code,
		message: data.message,
		details: withoutUndefined({
			...omit(details, ['original_code']),
			field: asText(details.field),
			expected: firstFault.expected ?? (conditions.join('; ') || undefined),
			received: 'errors' in details || Object.keys(received).length === 0 ? undefined : received,
		}),
	};
}

function toProblem({ data, meta }: ErrorEnvelope): JsonObject {
	const { code, message, details = {} } = data;
	const listed = faultsOf(details);
	const shared = omit(details, listed.length > 0 ? [...FIRST_FAULT, 'errors'] : ['field']);
	const instance = `urn:uuid:${randomUUID()}`;
	const errors = (listed.length > 0 ? listed : [undefined]).map((fault, index) => ({
		type: `urn:atdf:error:${encodeURIComponent(code.toLowerCase().replaceAll('_', '-'))}`,
		title: index === 0 ? message || code : `${String(fault?.field)} is invalid.`,
		detail: asText((fault ?? details).solution) ?? (message || code),
		instance,
		tool_name:
			asText(meta.tool) ??
			asText(details.tool_name) ??
			asText(details.requested_tool_name) ??
			'unknown',
		parameter_name: asText((fault ?? details).field) ?? null,
		...(fault?.suggested_value !== undefined && { suggested_value: show(fault.suggested_value) }),
		code,
		// `suggested_value` above has to be text, so the context keeps the value with its type.
		context: { ...omit(fault ?? {}, ['field', 'solution']), ...(index === 0 && shared) },
	}));
	return { status: 'error', errors, meta };
}

export function fromProblem(problems: JsonObject[]): ErrorData {
	const [first = {}] = problems;
	const context = asObject(first.context);
	const head = {
		code: asText(first.code) ?? 'TOOL_EXECUTION_FAILED',
		message: String(first.title),
	};
	if (problems.length === 1 && !('received' in context) && !asText(first.suggested_value)) {
		const solution = first.detail === first.title ? undefined : first.detail;
		return {
			...head,
			details: withoutUndefined({ field: asText(first.parameter_name), solution, ...context }),
		};
	}
	const errors = problems.map((problem) => {
		const {
			expected,
			received,
			suggested_value = problem.suggested_value ?? undefined,
		} = asObject(problem.context);
		return withoutUndefined({
			field: asText(problem.parameter_name),
			expected,
			received,
			solution: problem.detail,
			suggested_value,
		});
	});
	const { field, expected, solution } = errors[0] ?? {};
	const shared = omit(context, ['expected', 'received', 'suggested_value']);
	return { ...head, details: withoutUndefined({ field, expected, solution, errors, ...shared }) };
}

/** Returns the JSON of an envelope in the given error format. A success is the same in all formats. */
export function formatEnvelope(envelope: Envelope, format: ErrorFormat = 'standard'): JsonObject {
	if (envelope.status === 'success' || format === 'standard') return { ...envelope };
	return format === 'enriched' ? toEnriched(envelope) : toProblem(envelope);
}
