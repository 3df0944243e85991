// Checks that another tool's response is an envelope, and that its data fits the `outputSchema`.
import { Explainer } from '../arguments/check/explain';
import { pathOf, ROOT, Tally, type Fault } from '../arguments/check/faults';
import { refusal } from '../arguments/messages/refusal';
import type { ResultFields } from '../description/result-fields';
import { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { errorEnvelope, type ErrorEnvelope } from '../envelope/envelope';
import { envelopeProblems, readEnvelope, type ReadEnvelope } from '../envelope/read';
import { sanitise, sanitiseDetails } from '../envelope/sanitise';
import { unwrap } from '../envelope/unwrap';
import { asObject, isList, remember, type JsonObject } from '../json';
import { exceededLimit } from '../limits';
import { graphOf } from '../schema/graph';
import { requiredOf, walkSchema } from '../schema/keywords';
import { clip } from '../words';

export interface CheckOptions {
	/** The tool that was called. Its `outputSchema` checks the `data` of a success. */
	tool?: Tool;
	toolName?: string;
	/** Ask only for a `status` of success or error. */
	statusOnly?: boolean;
}

export type ResponseCheck =
	| { valid: true; response: JsonObject; read?: ReadEnvelope }
	| { valid: false; error: ErrorEnvelope };

export function outputProblems(tool: Tool, data: JsonObject): string[] {
	if (!tool.outputSchema) return [];
	if (exceededLimit(data) === 'depth') return ['data is nested too deeply to check'];
	const graph = graphOf(tool.outputSchema);
	const isAboutItems = tool.outputSchema.type === 'array' && isList(data.items);
	const value = isAboutItems ? data.items : data;
	graph.engine.forget();
	if (graph.accepts(graph.root, value)) return [];
	// Check again after a trip through JSON, as the agent gets the data: a Date is then valid text.
	const faults = new Tally<Fault>();
	new Explainer(graph).explain(
		graph.root,
		JSON.parse(JSON.stringify(value)),
		{ parent: ROOT, key: isAboutItems ? 'data.items' : 'data' },
		faults,
	);
	if (faults.total === 0) return [];
	const { errors, errorCount } = refusal(faults, graph, new Secrets(tool));
	const listed = errors.slice(0, 5).map(({ field, expected }) => {
		const fault = faults.kept.find(({ at }) => pathOf(at) === field);
		return fault?.kind === 'missing' ? `${field} is missing` : `${field}: expected ${expected}`;
	});
	return errorCount > 5 ? [...listed, `and ${errorCount - 5} more`] : listed;
}

const relaxed = new WeakMap<Tool, Tool>();

/** The tool for checking an envelope whose fields may have been chosen already: those taken out are not required. */
export function afterChoosing(tool: Tool): Tool {
	const { outputSchema, resultFields: { keep, hide = [] } = {} } = tool;
	if (!outputSchema || !tool.resultFields) return tool;
	const stays = (name: string): boolean =>
		!hide.some((path) => `.${path}`.endsWith(`.${name}`)) &&
		(keep?.some((path) => `.${path}.`.includes(`.${name}.`)) ?? true);
	return remember(relaxed, tool, (): Tool => {
		const copy = JSON.parse(JSON.stringify(outputSchema)) as JsonObject;
		walkSchema(copy, (schema) => {
			if (isList(schema.required)) schema.required = requiredOf(schema).filter(stays);
		});
		return { ...tool, outputSchema: copy };
	});
}

export function invalidResponse(
	response: unknown,
	problems: string[],
	toolName: string | undefined,
	secrets: Secrets,
	fields?: ResultFields,
): ErrorEnvelope {
	const text =
		typeof response === 'string'
			? response
			: (JSON.stringify(sanitiseDetails(response, secrets)) ?? 'nothing');
	const name = clip(String(toolName || 'unknown'), 100);
	return errorEnvelope({
		code: 'INVALID_TOOL_RESPONSE_STRUCTURE',
		message: clip(
			`The response${toolName ? ` of ${name}` : ''} is not valid: ${problems.join('; ')}.`,
			600,
		),
		details: {
			tool_name: name,
			// A response of the wrong shape may have a hidden field where no path expects it.
			received_response_preview: fields ? undefined : clip(sanitise(text, secrets), 200),
			problems,
			solution:
				'The fault is in the tool, not in the arguments. It may have run, so check before you call it again.',
		},
	});
}

/**
 * Checks that a tool's response is a well-formed envelope, which may also report an error. The
 * response may be wrapped in JSON text, a list of one or an MCP result. Returns the unwrapped
 * `response` if it is valid, and otherwise an `error` envelope that lists the problems.
 */
export function checkResponse(
	wrapped: unknown,
	{ tool, toolName, statusOnly }: CheckOptions = {},
): ResponseCheck {
	const { response, isError } = unwrap(wrapped);
	const read = readEnvelope(response);
	const { status } = asObject(response);
	let problems = read ? [] : envelopeProblems(response, statusOnly);
	if (!statusOnly && read?.envelope.status === 'success' && tool)
		problems = outputProblems(afterChoosing(tool), read.envelope.data);
	if (isError && status === 'success')
		problems.push('the MCP result is flagged as an error but says success');
	if (problems.length === 0)
		return { valid: true, response: read?.original ?? asObject(response), read };
	return {
		valid: false,
		error: invalidResponse(
			response,
			problems,
			toolName || tool?.name,
			new Secrets(tool),
			tool?.resultFields,
		),
	};
}
