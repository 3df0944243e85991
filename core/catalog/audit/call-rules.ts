import { calledWorkflowId, reachableNodes, triggerOf } from '../workflow';
import type { AuditRule, Call } from './rule';

export const CALL_RULES: Record<string, AuditRule<Call>> = {
	'no-atdf': {
		severity: 'warning',
		check: ({ format, node }) => [
			format === 'prose' && {
				severity: node.type === 'atdfTool' ? 'error' : 'warning',
				message: 'The Description has no ATDF.',
				fix: 'Describe the inputs in ATDF. "convert" drafts it from a Call n8n Workflow Tool node.',
			},
		],
	},
	'unreadable-atdf': {
		severity: 'error',
		check: ({ format, error }) => [
			format === 'unreadable' && {
				message: `The Description cannot be read. ${error?.message}`,
				fix: 'Correct that line of the Description.',
			},
		],
	},
	'unchecked-description': {
		severity: 'hint',
		check: ({ format }) => [
			format === 'expression' && {
				message: 'The Description is an expression, so it was not checked.',
				fix: 'Make it fixed text if you can.',
			},
		],
	},
	'missing-sub-workflow': {
		severity: 'error',
		check({ node, sub, isComplete, workflow }) {
			const id = calledWorkflowId(node, workflow);
			if (id === '')
				return [{ message: 'No sub-workflow is chosen.', fix: 'Choose one under Workflow.' }];
			if (sub)
				return [
					!triggerOf(sub) && {
						message: `"${sub.name}" has no trigger that a tool can start.`,
						fix: 'Add "When Executed by Another Workflow".',
					},
				];
			if (id === undefined) return [];
			if (isComplete)
				return [
					{
						message: `The sub-workflow ${id} does not exist.`,
						fix: 'Choose an existing one under Workflow.',
					},
				];
			return [
				{
					severity: 'warning',
					message: `The sub-workflow ${id} is missing from the workflows given, so it was not checked.`,
					fix: 'Audit it together with this one, or choose an existing one.',
				},
			];
		},
	},
	'unpublished-sub-workflow': {
		severity: 'warning',
		check: ({ sub }) => [
			sub?.published === false && {
				message: `"${sub.name}" is not published, so n8n 2 will not run it.`,
				fix: 'Publish the sub-workflow.',
			},
		],
	},
	'no-validation': {
		severity: 'warning',
		check: ({ node, sub }) => [
			node.type === 'toolWorkflow' &&
				sub &&
				!reachableNodes(sub).some(({ type, disabled }) => type === 'atdfValidate' && !disabled) && {
					message: `Nothing validates the arguments in "${sub.name}".`,
					fix: 'Put ATDF Validate after its trigger, or use ATDF Workflow Tool.',
				},
		],
	},
	'tool-name-style': {
		severity: 'hint',
		check: (call) => [
			!/^[a-z][a-z0-9_]*$/.test(call.name) && {
				message: `The tool name "${call.name}" is not snake_case.`,
				fix: 'Use a name such as get_user.',
			},
		],
	},
};
