import { toMcp } from '../../description/convert';
import { DescriptionError } from '../../description/error';
import { orError } from '../../description/parse';
import { lineOf } from '../../description/reader';
import type { Tool } from '../../description/tool';
import { isObject, omit } from '../../json';
import type { Finding } from '../finding';
import { listTools, type Listed } from '../list';
import { AUTHOR_RULES } from './author-rules';
import { CLIENT_RULES } from './client-rules';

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

export function lintTool(tool: Tool): LintFinding[] {
	const ignored = tool.warnings.map(({ message, line }): LintFinding => ({
		rule: 'no-effect',
		severity: 'warning',
		line,
		message,
		fix: 'Correct or remove it.',
	}));
	const found = Object.entries({ ...AUTHOR_RULES, ...CLIENT_RULES }).flatMap(
		([rule, { severity, check }]) =>
			check(tool).flatMap((remark) => {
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

function findingsOf({ tool, error, format, node }: Listed): LintFinding[] {
	if (tool) return lintTool(tool);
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
		const { name, tool, node, line = 1 } = listed;
		const findings = findingsOf(listed);
		if (!node && name !== '' && seen.has(name)) {
			findings.unshift({
				rule: 'duplicate-name',
				severity: 'error',
				line,
				message: `An earlier tool is also named "${name}".`,
				fix: 'Rename one.',
			});
		}
		seen.add(name);
		const sent = tool
			? omit(toMcp(tool), ['annotations', 'outputSchema'])
			: { name, description: listed.description };
		return {
			tool: name,
			...(node && { node: node.name }),
			valid: findings.every(({ severity }) => severity !== 'error'),
			estimated_tokens: Math.ceil(JSON.stringify(sent).length / CHARACTERS_PER_TOKEN),
			findings,
		};
	});
}
