// The rules form of the Toolbox and of ATDF MCP Server. Each row names a tool, and is laid over what that
// tool's node and its description already say.
import { DescriptionError, orError } from '../description/error';
import { descriptionsIn, layOver } from '../description/overlay';
import { formRows, partialDescriptionOfForm, pickedName } from '../description/read/form';
import type { Tool } from '../description/tool';
import { remember, type JsonObject } from '../json';

/** The parameters that make up the form. */
export const RULE_PARAMETERS = ['inputs', 'failures', 'effects'] as const;

/** The form's rows for one tool. */
export type ToolRules = Record<(typeof RULE_PARAMETERS)[number], JsonObject[]>;

/** The form's rows by the name of their tool. Rows that name no tool yet are under the empty name. */
export function rulesByTool(parameters: JsonObject): Map<string, ToolRules> {
	const byTool = new Map<string, ToolRules>();
	const none = (): ToolRules => ({ inputs: [], failures: [], effects: [] });
	for (const parameter of RULE_PARAMETERS)
		for (const row of formRows(parameters[parameter]))
			remember(byTool, pickedName(row.tool) ?? '', none)[parameter].push(row);
	return byTool;
}

function effectIn({ effects }: ToolRules): unknown {
	const [effect, other] = new Set(
		effects.map((row) => row.effect).filter((each) => each && each !== 'auto'),
	);
	if (other) throw new DescriptionError('Two rows say what it changes, and they disagree.');
	return effect;
}

const merged = new WeakMap<Tool, WeakMap<Tool, Tool>>();

/** The tool with the form's rules added to all that it had. Throws a DescriptionError for a mistake in them. */
export function withRules(tool: Tool, rules: ToolRules): Tool {
	const form = {
		inputs: { values: rules.inputs },
		failures: { values: rules.failures },
		effect: effectIn(rules),
	};
	const [entry] = descriptionsIn(partialDescriptionOfForm(form, tool.inputSchema));
	const laid = entry ? orError(() => layOver(entry, tool)) : tool;
	// A form has no lines, so its error names none.
	if (laid instanceof DescriptionError)
		throw new DescriptionError(`Its rules have a mistake. ${laid.reason}`);
	return remember(
		remember(merged, tool, () => new WeakMap()),
		laid,
		() => ({
			...tool,
			inputSchema: laid.inputSchema,
			solutions: { ...tool.solutions, ...laid.solutions },
			sensitive: [...new Set([...tool.sensitive, ...laid.sensitive])],
			failures: [...laid.failures, ...tool.failures],
			effect: laid.effect ?? tool.effect,
		}),
	);
}
