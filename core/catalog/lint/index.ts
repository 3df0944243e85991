import { DescriptionError, orError } from '../../description/error';
import { safeToolName } from '../../description/name';
import { lineOf } from '../../description/read/field';
import { renderCompact } from '../../description/write/render';
import type { Tool } from '../../description/tool';
import { isObject } from '../../json';
import { toolAsCalled } from '../convert';
import type { Finding } from '../finding';
import { listTools, type Listed } from '../list';
import { literal } from '../workflow';
import { AUTHOR_RULES } from './author-rules';
import { CLIENT_RULES } from './client-rules';
import { NUMBER_RULES } from './number-rules';

/** `line` counts from the start of the description's text. */
export type LintFinding = Finding & { line: number };

export interface LintReport {
	tool: string;
	node?: string;
	/** No finding is an error. */
	valid: boolean;
	estimated_tokens: number;
	findings: LintFinding[];
}

/** The usual rule of thumb for English and JSON. Tokenizers differ, so it is only an estimate. */
const CHARACTERS_PER_TOKEN = 4;

/** `text` is what clients get as the tool's description. */
export function lintTool(tool: Tool, text = renderCompact(tool)): LintFinding[] {
	const ignored = tool.warnings.map(({ message, line }): LintFinding => ({
		rule: 'no-effect',
		severity: 'warning',
		line,
		message,
		fix: 'Correct or remove it.',
	}));
	const found = Object.entries({ ...AUTHOR_RULES, ...NUMBER_RULES, ...CLIENT_RULES }).flatMap(
		([rule, { severity, check }]) =>
			check(tool, text).flatMap((remark) => {
				if (!remark) return [];
				const line =
					(isObject(remark.about) ? lineOf(remark.about) : undefined) ?? lineOf(tool) ?? 1;
				return {
					rule,
					severity: remark.severity ?? severity,
					line,
					message: remark.message,
					fix: remark.fix,
				};
			}),
	);
	return [...ignored, ...found].sort((a, b) => a.line - b.line);
}

/** A tool as clients get it. */
interface Sent {
	tool?: Tool;
	text: string;
	inputSchema?: Tool['inputSchema'];
}

/** Call n8n Workflow Tool sends its whole Description, under a name and with a schema of its own. */
function asSent(listed: Listed): Sent {
	const { name, tool, node } = listed;
	if (node?.type !== 'toolWorkflow')
		return { tool, text: tool ? renderCompact(tool) : '', inputSchema: tool?.inputSchema };
	const called = toolAsCalled(listed);
	return {
		tool: tool && called ? { ...tool, name } : called,
		text: literal(node.parameters.description) ?? '',
		inputSchema: (called ?? tool)?.inputSchema,
	};
}

function findingsOf(listed: Listed, { tool, text }: Sent): LintFinding[] {
	const { error, format, node } = listed;
	if (tool && listed.tool) return lintTool(tool, text);
	if (!error) return [];
	if (format === 'prose' && node?.type === 'toolWorkflow') {
		return [
			{
				rule: 'no-atdf',
				severity: 'warning',
				line: 1,
				message: 'The description is prose, not ATDF.',
				fix: 'Draft one with "convert".',
			},
			...(tool ? lintTool(tool, text) : []).filter(({ rule }) =>
				['unsafe-name', 'long-description'].includes(rule),
			),
		];
	}
	return [
		{
			rule: 'unreadable',
			severity: 'error',
			line: error.line,
			message: error.reason,
			fix: 'Correct this line. Until then the tool cannot be called.',
		},
	];
}

/** One report for each tool in a description, a catalog or a workflow. */
export function lint(source: unknown): LintReport[] {
	const listing = orError(() => listTools(source));
	const tools: Listed[] =
		listing instanceof DescriptionError
			? [{ name: '', format: 'unreadable', description: '', error: listing }]
			: listing;
	const seen = new Set<string>();
	return tools.map((listed) => {
		const { name, node, line = 1 } = listed;
		const sent = asSent(listed);
		const safeName = safeToolName(name);
		const findings = findingsOf(listed, sent);
		if (!node && safeName !== '' && seen.has(safeName)) {
			findings.unshift({
				rule: 'duplicate-name',
				severity: 'error',
				line,
				message: `An earlier tool is also named "${safeName}".`,
				fix: 'Rename one.',
			});
		}
		seen.add(safeName);
		const entry = JSON.stringify({ name, description: sent.text, inputSchema: sent.inputSchema });
		return {
			tool: name,
			...(node && { node: node.name }),
			valid: findings.every(({ severity }) => severity !== 'error'),
			estimated_tokens: Math.ceil(entry.length / CHARACTERS_PER_TOKEN),
			findings,
		};
	});
}
