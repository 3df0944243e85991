// Values that pass every check and then break the URL, JSON or SQL that n8n pastes them into.
import { declaredInputs } from '../../arguments/keys/undeclared';
import { fixedNames } from '../../toolbox/fixed';
import { asNodeTakes } from '../../toolbox/naming';
import { mappingsOf } from '../../workflow/inputs/mappings';
import { isKind } from '../../workflow/kinds';
import { pastedInSubWorkflow, pastedValues } from '../../workflow/pasted';
import { isBare, reaches } from './checking';
import { missingFrom, type AuditRemark, type AuditRule, type Call, type SubWorkflow } from './rule';

function argumentFields({ node, tool }: Call): string[] {
	if (isKind(node, 'atdfTool'))
		return missingFrom(tool ? declaredInputs(tool) : [], fixedNames(node).names);
	return mappingsOf(node)
		.filter(({ name, isDirect, calls }) => isDirect && calls[0]?.key === name)
		.map(({ name }) => name);
}

/** What the nodes of a sub-workflow paste. Each parameter is reported once, whichever tools call it. */
export function pastedBehind({ workflow, callers }: SubWorkflow): AuditRemark[] {
	const found = callers.flatMap((call) => {
		const isChecked = !isBare(call) || reaches(workflow, 'validate');
		// ATDF Validate may have a description of its own, which is then what holds.
		const schema = isChecked
			? (call.tool?.inputSchema ?? (call.toolbox && call.inputSchema))
			: call.inputSchema;
		return schema ? pastedInSubWorkflow(workflow, schema, argumentFields(call)) : [];
	});
	return [...new Map(found.map((each) => [`${each.node.name}\n${each.parameter}`, each])).values()];
}

export const VALUE_RULES: Record<string, AuditRule<Call>> = {
	'pasted-value': {
		severity: 'warning',
		check: ({ node, tool, toolbox, keys }) =>
			pastedValues(node, toolbox && tool && asNodeTakes(tool, { keys })),
	},
};
