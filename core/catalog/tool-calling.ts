import { pickByName } from '../description/read/parse';
import type { Tool } from '../description/tool';
import { canonical } from '../json';
import { calledWorkflowId } from '../workflow/called-workflow';
import type { Listed } from './listed';

/** The description that a server has for the sub-workflow with this id. Throws if there is not exactly one. */
export function toolCalling(tools: Listed[], workflowId: string, toolName?: string): Tool {
	const callers = tools.filter(
		({ node, workflow, isCompanion }) =>
			node && !isCompanion && calledWorkflowId(node, workflow) === workflowId,
	);
	if (callers.length === 0)
		throw new Error('No tool node of the server workflow calls this workflow.');
	const aliases = callers.flatMap((caller) => [
		caller,
		{ ...caller, name: caller.tool?.name ?? '' },
	]);
	const chosen = (toolName ? pickByName(aliases, toolName) : callers).map(
		({ name, node, tool, error }) => {
			if (tool) return tool.name ? tool : { ...tool, name };
			throw (
				error ??
				new Error(
					`The Description of "${node?.name}" is an expression, which cannot be read from here.`,
				)
			);
		},
	);
	const checks = new Set(
		chosen.map(({ inputSchema, rules, synonyms, sensitive }) =>
			canonical([inputSchema, rules, synonyms, sensitive]),
		),
	);
	if (chosen[0] && checks.size === 1) return chosen[0];
	const names = callers.map(({ name }) => name).join(', ');
	throw new Error(
		`Several tools call this workflow and their descriptions differ: ${names}. Set the Tool Name option to one of them.`,
	);
}
