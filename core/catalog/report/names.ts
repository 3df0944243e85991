// A model chooses the name of the tool that it calls and the keys of its arguments, and may put
// anything there. So a report shows a name only when the workflow or the tool has vouched for it.
import { inputOfPath } from '../../arguments/keys/inputs';
import { declaredInputs } from '../../arguments/keys/undeclared';
import { asObject, canonical, getOwn, type JsonObject } from '../../json';
import type { Listed } from '../listed';
import { UNFINISHED, type StoredCall } from './call';

export const UNKNOWN_TOOL = '(unknown tool)';

export const UNKNOWN_INPUT = '(unknown input)';

/** Any name can get these codes, for example while its remote MCP server is down. */
const CODES_OF_ANY_NAME = [
	'TOOL_NOT_FOUND',
	'TOOL_NOT_ALLOWED',
	'TOOL_MISCONFIGURED',
	'TOOL_EXECUTION_FAILED',
	UNFINISHED,
];

/** Whether only a tool that exists can have answered like this. */
export const provesTool = ({ code = '' }: StoredCall): boolean => !CODES_OF_ANY_NAME.includes(code);

/** The names of a tool's inputs, or undefined if only the running tool knows them. */
export function inputNamesOf({ tool, inputSchema }: Listed): string[] | undefined {
	if (!tool && !inputSchema) return undefined;
	const ofNode = Object.keys(asObject(inputSchema?.properties));
	return [...ofNode, ...(tool ? declaredInputs(tool) : [])];
}

/** The fault of a declared input says that it is missing, or repeats its argument. No other fault does. */
function isDeclaredFault({ field, received }: JsonObject, args: JsonObject | undefined): boolean {
	if (!args || received === undefined) return false;
	return canonical(received) === canonical(getOwn(args, String(field)) ?? null);
}

/** The inputs that a refusal named, each once. A path such as `lines[0].qty` counts for `lines`. */
export function inputsNamedBy({ faults = [], args }: StoredCall, declared?: string[]): string[] {
	const inputOf = (fault: JsonObject): string => {
		const path = String(fault.field);
		const start = inputOfPath(path);
		if (declared) return [path, start].find((name) => declared.includes(name)) ?? UNKNOWN_INPUT;
		return path === start && isDeclaredFault(fault, args) ? path : UNKNOWN_INPUT;
	};
	return [...new Set(faults.map(inputOf))];
}
