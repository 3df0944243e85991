// The rules form of the Toolbox and of ATDF MCP Server. Each row names a tool, and is laid over what that
// tool's node and its description already say.
import { DescriptionError } from '../description/error';
import { descriptionsIn, layOver } from '../description/overlay';
import { partialDescriptionOfForm, type FormTraits } from '../description/read/form';
import type { Tool } from '../description/tool';
import { remember, type JsonObject } from '../json';

export const RULE_PARAMETERS = ['inputs', 'failures', 'effects'] as const;

export type ToolRules = Record<(typeof RULE_PARAMETERS)[number], JsonObject[]>;

function effectIn({ effects }: ToolRules): unknown {
	const [effect, other] = new Set(
		effects.map((row) => row.effect).filter((each) => each && each !== 'auto'),
	);
	if (other) throw new DescriptionError('Two rows say what it changes, and they disagree.');
	return effect;
}

const merged = new WeakMap<Tool, WeakMap<Tool, Tool>>();

export function withRules(tool: Tool, rules: ToolRules, traits?: FormTraits): Tool {
	const form = {
		inputs: { values: rules.inputs },
		failures: { values: rules.failures },
		effect: effectIn(rules),
	};
	const [entry] = descriptionsIn(partialDescriptionOfForm(form, tool.inputSchema, traits));
	const laid = entry ? layOver(entry, tool) : tool;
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
