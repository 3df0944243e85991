// A tool node by itself: its name, its Description and its `$fromAI` calls.
import { asText, isList, isObject } from '../../json';
import { fromAiCalls } from '../../workflow/inputs/from-ai';
import { isKind, isMadeByN8n } from '../../workflow/kinds';
import { describesItself } from '../../workflow/kinds/app-node';
import { selfEvaluated } from '../../workflow/pasted';
import { refusedByN8n } from '../finding';
import { refusedByClients } from '../lint';
import { isBare, isLeftToToolbox, reaches, takesInputs, TOOLBOX_FIX } from './checking';
import { about, type AuditRule, type Call } from './rule';

function textsIn(value: unknown): string[] {
	if (typeof value === 'string') return [value];
	return isList(value) || isObject(value) ? Object.values(value).flatMap(textsIn) : [];
}

export const TOOL_RULES: Record<string, AuditRule<Call>> = {
	'refused-node': {
		severity: 'error',
		check: ({ fault }) => [fault !== undefined && refusedByN8n(fault)],
	},
	'no-atdf': {
		severity: 'warning',
		check(call) {
			const { format, node, sub } = call;
			if (format !== 'prose' || isKind(node, 'atdfTool')) return [];
			const message = 'The Description has no ATDF.';
			if (!takesInputs(call)) return [];
			const fix =
				'Set the values and bounds of each input under Input Rules of a Toolbox, or draft ATDF with "convert".';
			// Prose is a warning only for a Call n8n Workflow Tool that neither has a Toolbox nor is left to
			// one.
			const isWanted =
				isKind(node, 'callWorkflow') && isBare(call) && !(sub && isLeftToToolbox(call));
			if (isWanted) return [{ message, fix, minor: !reaches(sub, 'validate') }];
			return [call.text !== undefined && { severity: 'hint', message, fix }];
		},
	},
	'unreadable-atdf': {
		severity: 'error',
		check: (call) => [
			call.format === 'unreadable' &&
				!call.problems?.some(({ severity }) => severity === 'error') && {
					// Without a Toolbox, an app node only passes its text on to the model.
					severity: isBare(call) && !isKind(call.node, 'callWorkflow') ? 'warning' : 'error',
					message: `The Description cannot be read. ${call.error?.message}`,
					fix: 'Correct that line of the Description.',
				},
		],
	},
	'refused-by-clients': {
		severity: 'warning',
		check: (call) =>
			refusedByClients(call).map(({ message, fix }) => ({
				message: `${message} They may then refuse every tool of the list.`,
				fix,
			})),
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
	'ignored-description': {
		severity: 'warning',
		check({ node }) {
			const { descriptionType, toolDescription } = node.parameters;
			// The editor stores no text beside "Set Automatically", so this one was written elsewhere.
			if (descriptionType !== undefined || !asText(toolDescription)) return [];
			if (!isMadeByN8n(node) || !describesItself(node)) return [];
			const message = 'n8n writes its own description for this node, so no model reads this one.';
			return [{ message, fix: 'Set Tool Description to "Set Manually".' }];
		},
	},
	'unused-from-ai': {
		severity: 'warning',
		check({ node, inputSchema }) {
			if (!isMadeByN8n(node) && !isKind(node, 'callWorkflow')) return [];
			const texts = textsIn(node.parameters);
			const isEvaluated = (text: string): boolean =>
				text.startsWith('=') || (text.includes('{{') && selfEvaluated(node).includes(text));
			const keysIn = (evaluated: boolean): string[] =>
				fromAiCalls(texts.filter((text) => isEvaluated(text) === evaluated)).map(({ key }) => key);
			const used = keysIn(true);
			const isAsked = (key: string): boolean =>
				isObject(inputSchema?.properties) && key in inputSchema.properties;
			const unused = keysIn(false).filter((key) => isAsked(key) && !used.includes(key));
			return [
				about([...new Set(unused)], (names) => ({
					message: `The model is asked for ${names}, but that $fromAI stands in fixed text, so its value is never used.`,
					fix: 'Switch the parameter from Fixed to Expression, or remove that $fromAI.',
				})),
			];
		},
	},
	'no-validation': {
		severity: 'warning',
		check(call) {
			const { node, sub, tool } = call;
			if (!isBare(call) || isLeftToToolbox(call) || !takesInputs(call)) return [];
			if (!isKind(node, 'callWorkflow'))
				return [tool && { message: 'Nothing enforces the ATDF of this tool.', fix: TOOLBOX_FIX }];
			if (!sub || reaches(sub, 'validate')) return [];
			return [
				{
					message: `Nothing validates the arguments in "${sub.name}".`,
					fix: `${TOOLBOX_FIX} Or put ATDF Validate after the sub-workflow's trigger.`,
				},
			];
		},
	},
	'tool-name-style': {
		severity: 'hint',
		check: ({ name, format }) => [
			format !== 'skipped' &&
				!/^[a-z][a-z0-9_]*$/.test(name) && {
					message: `The tool name "${name}" is not snake_case.`,
					fix: 'Use a name such as get_user.',
				},
		],
	},
};
