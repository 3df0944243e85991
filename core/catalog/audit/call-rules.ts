// Whether a tool has a sub-workflow that it can run.
import { listSome } from '../../words';
import { calledWorkflowId } from '../../workflow/called-workflow';
import { triggerOf, type Workflow } from '../../workflow/model/workflow';
import type { AuditRemark, AuditRule, Call } from './rule';

const NAMES_SHOWN = 3;

function whyItCannotRun(sub: Workflow): AuditRemark | undefined {
	if (sub.archived)
		return { message: `"${sub.name}" is archived.`, fix: 'Restore it, or choose another one.' };
	if (triggerOf(sub)) return undefined;
	return {
		message: `"${sub.name}" has no trigger that a tool can start.`,
		fix: 'Add "When Executed by Another Workflow".',
	};
}

function whyItIsMissing({ node, isComplete, workflow }: Call): AuditRemark | undefined {
	const id = calledWorkflowId(node, workflow);
	if (id === undefined) return undefined;
	if (id === '')
		return { message: 'No sub-workflow is chosen.', fix: 'Choose one under Workflow.' };
	if (isComplete) {
		const message = `The sub-workflow ${id} does not exist.`;
		return { message, fix: 'Choose an existing one under Workflow.' };
	}
	return {
		severity: 'warning',
		minor: true,
		message: `The sub-workflow ${id} is missing from the workflows given, so it was not checked.`,
		fix: 'Audit it together with this one, or choose an existing one.',
	};
}

export const CALL_RULES: Record<string, AuditRule<Call>> = {
	'missing-sub-workflow': {
		severity: 'error',
		check(call) {
			if (call.namesakes) return [];
			return [call.sub ? whyItCannotRun(call.sub) : whyItIsMissing(call)];
		},
	},
	'ambiguous-sub-workflow': {
		severity: 'warning',
		check({ namesakes, node }) {
			if (!namesakes) return [];
			const names = listSome(namesakes.slice(0, NAMES_SHOWN).map(({ name }) => `"${name}"`));
			const more = namesakes.length > NAMES_SHOWN ? ' and others' : '';
			return [
				{
					message: `The ID ${calledWorkflowId(node)} is ambiguous: ${names}${more} all have it, so no sub-workflow was checked.`,
					fix: 'Export them with their real IDs, or audit this workflow with only the one that it calls.',
					minor: true,
				},
			];
		},
	},
	'unpublished-sub-workflow': {
		severity: 'warning',
		check({ sub, workflow }) {
			// While the caller is a draft too, nothing is broken, and n8n says so when it is published.
			if (sub?.published !== false || sub.archived || workflow?.published === false) return [];
			const message = `"${sub.name}" is not published, so n8n 2 will not run it.`;
			return [{ message, fix: 'Publish the sub-workflow.' }];
		},
	},
};
