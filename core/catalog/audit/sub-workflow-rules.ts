import { asList, asObject } from '../../json';
import type { WorkflowNode } from '../workflow';
import { endsWithHiddenRuns } from './hidden-runs';
import type { AuditRemark, AuditRule, SubWorkflow } from './rule';

const NETWORK_NODES = ['httpRequest', 'graphql', 'ftp', 'ssh', 'rssFeedRead', 'mcpClient'];
const OUTPUT_NAMES = new Map([
	['atdfValidate', ['Valid', 'Invalid']],
	['atdfResponseCheck', ['Valid', 'Invalid']],
	['if', ['true', 'false']],
]);
const FIX = 'Connect it to ATDF Standard Output.';

function switchOutputs({ typeVersion, parameters }: WorkflowNode): number {
	const { mode, rules, options, numberOutputs, outputsAmount } = parameters;
	if (typeVersion < 2 || mode === 'expression')
		return Math.min(100, Number(numberOutputs ?? outputsAmount) || 4);
	const { values, rules: oldValues } = asObject(rules);
	return (
		asList(values ?? oldValues).length + (asObject(options).fallbackOutput === 'extra' ? 1 : 0)
	);
}

function outputNames(node: WorkflowNode): string[] {
	// A disabled node passes its input on through its first output.
	if (node.disabled) return ['main'];
	const hasErrorOutput = node.onError === 'continueErrorOutput';
	const amount =
		node.type === 'switch' ? switchOutputs(node) : node.outputs.length - Number(hasErrorOutput);
	const numbered =
		amount > 1 ? Array.from({ length: amount }, (_, index) => `number ${index + 1}`) : ['main'];
	const named =
		node.type === 'splitInBatches' && node.typeVersion >= 3
			? ['done', 'loop']
			: OUTPUT_NAMES.get(node.type);
	return [...(named ?? numbered), ...(hasErrorOutput ? ['Error'] : [])];
}

function openEnds(node: WorkflowNode): AuditRemark[] {
	if (node.type === 'atdfStandardOutput' && !node.disabled) return [];
	const names = outputNames(node);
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
	'hidden-runs': {
		severity: 'warning',
		check: ({ nodes, isBehindAtdfTool }) =>
			(isBehindAtdfTool ? endsWithHiddenRuns(nodes) : []).map((node) => ({
				node,
				message:
					'Several branches reach this last node, and n8n hands over only its last run. The results and failures of the other branches are lost.',
				fix: 'Replace the trigger with a new "When Executed by Another Workflow", or end in ATDF Standard Output.',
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
