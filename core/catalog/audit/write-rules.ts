// Tools that write, where a repeated call or a stranger's call does harm.
import { effectOf, isIdempotent } from '../../description/effect';
import { count, listSome, splitWords } from '../../words';
import { effectOfNode } from '../../workflow/effects';
import { hasRole } from '../../workflow/model/roles';
import { literal, reachableNodes, type WorkflowNode } from '../../workflow/model/workflow';
import { effectOfListed } from '../listed';
import type { AuditRule, Call, Host } from './rule';

const WRITING_WORDS =
	'add append create delete insert patch put remove reply send update upsert'.split(' ');

const stepsOf = ({ node, sub }: Call): WorkflowNode[] =>
	sub ? reachableNodes(sub).filter(({ disabled }) => !disabled) : [node];

/** Whether a call may write. A tool of which nothing is known may. */
function mayWrite(call: Call): boolean {
	const effect = effectOfListed(call);
	if (effect) return effect !== 'reads';
	return !call.sub || stepsOf(call).some((step) => effectOfNode(step) !== 'reads');
}

/** Whether the description, an operation or a method says that a call writes. A POST may be a search. */
function plainlyWrites(call: Call): boolean {
	if (call.tool && effectOf(call.tool)) return mayWrite(call);
	return stepsOf(call).some(({ parameters: { operation, method } }) =>
		WRITING_WORDS.includes(splitWords(literal(operation ?? method) ?? '')[0] ?? ''),
	);
}

/** Whether the node is an MCP server that anyone may call. n8n's is open by default, and this package's is not. */
export const isOpenServer = (node: WorkflowNode): boolean =>
	hasRole(node, 'mcpServer') &&
	(node.parameters.authentication ?? (hasRole(node, 'atdfServer') ? 'token' : 'none')) === 'none';

export const authenticationFix = (server: WorkflowNode): string =>
	`Set Authentication on the trigger, for example ${hasRole(server, 'atdfServer') ? 'Token' : 'Bearer Auth'}.`;

export const SERVER_WRITE_RULES: Record<string, AuditRule<Host>> = {
	'open-write': {
		severity: 'warning',
		check: ({ nodes, calls }) =>
			nodes.filter(isOpenServer).map((node) => {
				const writers = calls.filter(
					(call) => call.routes?.some(({ host }) => host === node.name) && mayWrite(call),
				);
				const plain = writers.filter(plainlyWrites);
				const names = [...new Set([...plain, ...writers].map(({ name }) => name))];
				if (names.length === 0) return undefined;
				return {
					node,
					message: `This server has no authentication, and ${count(names.length, 'tool')} of it may change data: ${listSome(names)}.`,
					fix: authenticationFix(node),
					minor: plain.length === 0,
				};
			}),
	},
};

export const TOOL_WRITE_RULES: Record<string, AuditRule<Call>> = {
	'retried-write': {
		severity: 'warning',
		check: (call) => [
			call.node.retries &&
				mayWrite(call) &&
				!(call.tool && isIdempotent(call.tool)) && {
					message:
						'Retry On Fail is on, and this tool may write. If a request fails after its work was done, n8n does the work twice.',
					fix: 'Turn Retry On Fail off in the node\'s settings. If the tool only reads, say so under What the Tools Change in the Toolbox, in the form of ATDF Workflow Tool, or with "effect: reads" in ATDF.',
				},
		],
	},
};
