import { asList, asObject } from '../../json';
import { mayFindNothing } from '../../workflow/effects';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { answersWithList } from '../../workflow/ran-out';
import { isBare, isLeftToToolbox } from './checking';
import { endsFrom, getsOneItem, isLast, predecessorsIn } from './flow';
import { endsWithHiddenRuns } from './hidden-runs';
import type { AuditRemark, AuditRule, SubWorkflow } from './rule';
import { pastedBehind } from './value-rules';

const connect = ({ name }: WorkflowNode, output: string): string =>
	`Connect the ${output.startsWith('number') ? `output ${output}` : `${output} output`} of "${name}" to an ATDF Standard Output node.`;

function switchOutputs({ typeVersion, parameters }: WorkflowNode): number {
	const { mode, rules, options, numberOutputs, outputsAmount } = parameters;
	if (typeVersion < 2 || mode === 'expression')
		return Math.min(100, Number(numberOutputs ?? outputsAmount) || 4);
	const { values, rules: oldValues } = asObject(rules);
	return (
		asList(values ?? oldValues).length + (asObject(options).fallbackOutput === 'extra' ? 1 : 0)
	);
}

function namedOutputs(node: WorkflowNode): string[] | undefined {
	if (hasRole(node, 'hasValidAndInvalid')) return ['Valid', 'Invalid'];
	if (hasRole(node, 'if')) return ['true', 'false'];
	return hasRole(node, 'loop') && node.typeVersion >= 3 ? ['done', 'loop'] : undefined;
}

function outputNames(node: WorkflowNode): string[] {
	// A disabled node passes its input on through its first output.
	if (node.disabled) return ['main'];
	const hasErrorOutput = node.onError === 'continueErrorOutput';
	const amount = hasRole(node, 'switch')
		? switchOutputs(node)
		: node.outputs.length - Number(hasErrorOutput);
	const numbered =
		amount > 1 ? Array.from({ length: amount }, (_, index) => `number ${index + 1}`) : ['main'];
	return [...(namedOutputs(node) ?? numbered), ...(hasErrorOutput ? ['Error'] : [])];
}

const carriesErrors = (output: string): boolean => output === 'Invalid' || output === 'Error';

function openOutputs(node: WorkflowNode): string[] {
	if (hasRole(node, 'standardOutput') && !node.disabled) return [];
	return outputNames(node).filter((_name, index) => !node.outputs[index]?.length);
}

/**
 * Finds unconnected error outputs whose items are lost. A bare Call n8n Workflow Tool reads only the
 * first output. Our nodes read every output, but only of the node that ran last. A node that gets one
 * item is then safe, because the execution ends there if that item fails.
 */
function lostErrors({ nodes, callers }: SubWorkflow): AuditRemark[] {
	const sources = predecessorsIn(nodes);
	const readsAll = callers.length > 0 && !callers.some(isBare);
	const loss = readsAll
		? 'When some items fail and others go on, the agent gets a success without the failures.'
		: 'The agent gets "The workflow did not return a response" in place of the error.';
	return nodes.flatMap((node) =>
		openOutputs(node)
			.filter(carriesErrors)
			.filter(() => !readsAll || !(isLast(node) || getsOneItem(node, sources)))
			.map((name): AuditRemark => ({
				node,
				severity: readsAll ? 'warning' : 'error',
				message: `The ${name} output is not connected. ${loss}`,
				fix: `${connect(node, name)} The other branches should end in the same one.`,
			})),
	);
}

/** n8n returns the node that ran last, and runs branches in their order on the canvas. */
function splitLastNodes({ nodes }: SubWorkflow): AuditRemark[] {
	const sources = predecessorsIn(nodes);
	const answering = (names: string[]): WorkflowNode[] =>
		endsFrom(names, nodes).filter((end) => !hasRole(end, 'stopAndError'));
	return nodes.flatMap((node) => {
		const index = outputNames(node).indexOf('Error');
		if (index < 0) return [];
		const ofErrors = answering(node.outputs[index] ?? []);
		const ofResults = answering(node.outputs.slice(0, index).flat());
		const [[first], [second]] = [ofResults, ofErrors];
		const isJoined = ofErrors.some((end) => ofResults.includes(end));
		if (!first || !second || isJoined || getsOneItem(node, sources)) return [];
		return {
			node,
			message: `Its results end in "${first.name}" and its errors in "${second.name}". When both get items, the agent gets only the one that runs last.`,
			fix: `Connect "${first.name}" and "${second.name}" to the same ATDF Standard Output node.`,
		};
	});
}

/**
 * Whether a sub-workflow has to build its own envelopes. It has to when no caller is known, or when a
 * caller does not wrap its result and the audit does not advise a Toolbox for that caller.
 */
function writesOwnEnvelopes({ callers }: SubWorkflow): boolean {
	return callers.length === 0 || callers.some((call) => isBare(call) && !isLeftToToolbox(call));
}

function openEnds(sub: SubWorkflow): AuditRemark[] {
	return (writesOwnEnvelopes(sub) ? sub.nodes : []).flatMap((node) =>
		openOutputs(node)
			.filter((name) => !carriesErrors(name))
			.map((name) => ({
				node,
				message: `A branch ends ${name === 'main' ? 'here' : `at the output ${name}`} without a standard output.`,
				fix: `${connect(node, name)} Behind an ATDF Toolbox it needs none.`,
			})),
	);
}

/** The searches that lead to a list, straight or through a Filter. Another node would take an empty item for a row. */
function silentSearches({ nodes }: SubWorkflow): AuditRemark[] {
	const sources = predecessorsIn(nodes);
	const searchesBefore = ({ name }: WorkflowNode): WorkflowNode[] =>
		(sources.get(name) ?? []).filter(mayFindNothing);
	const searches = new Set(nodes.filter(answersWithList).flatMap(searchesBefore));
	for (const node of searches)
		if (hasRole(node, 'mayLeaveNothing'))
			for (const earlier of searchesBefore(node)) searches.add(earlier);
	return [...searches]
		.filter(({ alwaysOutputs, disabled }) => !alwaysOutputs && !disabled)
		.map((node) => ({
			node,
			message:
				'When this node gives no item, ATDF Standard Output does not run, and the agent gets an error in place of an empty list.',
			fix: "In the node's Settings, turn on Always Output Data.",
		}));
}

function stopsOnNetworkError(node: WorkflowNode): boolean {
	const { disabled, hasCredentials, onError = 'stopWorkflow' } = node;
	if (disabled || hasRole(node, 'atdf') || onError !== 'stopWorkflow') return false;
	return hasRole(node, 'usesNetwork') || hasCredentials;
}

/**
 * Whether a workflow is nothing but a sub-workflow. One that also starts by itself, or that holds the
 * tool that calls it, has another job and needs no `SWF_` in its name.
 */
function isOnlySubWorkflow({ workflow, nodes: [trigger], callers }: SubWorkflow): boolean {
	const starts = (node: WorkflowNode): boolean =>
		node !== trigger && !hasRole(node, 'manualTrigger') && hasRole(node, 'anyTrigger');
	return !workflow.nodes.some(starts) && callers.every((call) => call.workflow !== workflow);
}

export const SUB_WORKFLOW_RULES: Record<string, AuditRule<SubWorkflow>> = {
	'no-standard-output': {
		severity: 'warning',
		check: (sub) => [...lostErrors(sub), ...openEnds(sub)],
	},
	'no-error-handling': {
		severity: 'warning',
		check: (sub) =>
			(writesOwnEnvelopes(sub) ? sub.nodes : []).filter(stopsOnNetworkError).map((node) => ({
				node,
				message: 'This node uses the network and has no error handling.',
				fix: 'In the node\'s Settings, set On Error to "Continue (using error output)" and connect that output to ATDF Standard Output.',
			})),
	},
	'no-empty-list': {
		severity: 'warning',
		check: (sub) => (writesOwnEnvelopes(sub) ? silentSearches(sub) : []),
	},
	'pasted-value': { severity: 'warning', check: pastedBehind },
	'split-endings': { severity: 'warning', check: splitLastNodes },
	'hidden-runs': {
		severity: 'warning',
		check({ nodes, callers }) {
			if (callers.every(({ node }) => !isKind(node, 'atdfTool'))) return [];
			return endsWithHiddenRuns(nodes).map((node) => ({
				node,
				message:
					'Several branches reach this last node, and n8n hands over only its last run. The results and failures of the other branches are lost.',
				fix: 'Replace the trigger with a new "When Executed by Another Workflow", or end in ATDF Standard Output.',
			}));
		},
	},
	'sub-workflow-name-style': {
		severity: 'hint',
		check(sub) {
			const { name } = sub.workflow;
			if (name.startsWith('SWF_') || !isOnlySubWorkflow(sub)) return [];
			const message = `The name "${name}" does not mark it as a sub-workflow.`;
			return [{ node: sub.nodes[0], message, fix: 'Start it with SWF_, as in SWF_get_user.' }];
		},
	},
};
