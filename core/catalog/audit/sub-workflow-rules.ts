import type { WorkflowNode } from '../workflow';
import type { AuditRemark, AuditRule, SubWorkflow } from './rule';

const NETWORK_NODES = ['httpRequest', 'graphql', 'ftp', 'ssh', 'rssFeedRead', 'mcpClient'];
const OUTPUT_NAMES: Record<string, string[] | undefined> = {
	atdfValidate: ['Valid', 'Invalid'],
	atdfResponseCheck: ['Valid', 'Invalid'],
	if: ['true', 'false'],
};
const FIX = 'Connect it to ATDF Standard Output.';

function openEnds(node: WorkflowNode): AuditRemark[] {
	if (node.type === 'atdfStandardOutput' && !node.disabled) return [];
	const named =
		!node.disabled && Object.hasOwn(OUTPUT_NAMES, node.type) ? OUTPUT_NAMES[node.type] : undefined;
	const regular =
		named ?? (node.type === 'switch' ? node.outputs.map((_, index) => `number ${index + 1}`) : []);
	const names = regular.length > 0 ? [...regular] : ['main'];
	if (node.onError === 'continueErrorOutput') names.push('Error');
	return names.flatMap((name, index): AuditRemark[] => {
		if (node.outputs[index]?.length) return [];
		if (name === 'Invalid' || name === 'Error') {
			const message = `The ${name} output is not connected. The agent gets "The workflow did not return a response" in place of the error.`;
			return [{ node, severity: 'error', message, fix: FIX }];
		}
		return [
			{
				node,
				message: `A branch ends ${name === 'main' ? 'here' : `at the output ${name}`} without a standard output.`,
				fix: FIX,
			},
		];
	});
}

export const SUB_WORKFLOW_RULES: Record<string, AuditRule<SubWorkflow>> = {
	'no-standard-output': {
		severity: 'warning',
		check: ({ nodes, isBehindPlainTool }) => (isBehindPlainTool ? nodes.flatMap(openEnds) : []),
	},
	'no-error-handling': {
		severity: 'warning',
		check: ({ nodes, isBehindPlainTool }) =>
			nodes
				.filter(
					(node) =>
						!node.disabled &&
						!node.type.startsWith('atdf') &&
						(NETWORK_NODES.includes(node.type) || node.hasCredentials),
				)
				.filter(({ onError = 'stopWorkflow' }) => onError === 'stopWorkflow')
				.map((node) => ({
					node,
					severity: isBehindPlainTool ? 'warning' : 'hint',
					message: 'This node uses the network and has no error handling.',
					fix: 'Set On Error to "Continue (using error output)" and connect that output to ATDF Standard Output.',
				})),
	},
	'sub-workflow-name-style': {
		severity: 'hint',
		check: ({ workflow: { name }, nodes: [node] }) => [
			!name.startsWith('SWF_') && {
				node,
				message: `The name "${name}" does not mark it as a sub-workflow.`,
				fix: 'Start it with SWF_, as in SWF_get_user.',
			},
		],
	},
};
