import { safeToolName } from '../../description/name';
import { lineOf } from '../../description/read/yaml/field';
import type { Tool } from '../../description/tool';
import { renderCompact } from '../../description/write/render';
import { asObject, isObject } from '../../json';
import { isKind } from '../../workflow/kinds';
import { hasRole } from '../../workflow/model/roles';
import { refusedByN8n, type Finding, type Remark } from '../finding';
import { contentsToLint } from '../list';
import { safeInputsOf, toolAsCalled, withoutFixed, type Listed } from '../listed';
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
	skipped?: string;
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

interface Sent {
	tool?: Tool;
	text: string;
	inputSchema?: Tool['inputSchema'];
}

/** Without a Toolbox, n8n's own nodes send their whole Description, with a name and a schema of their own. */
function asSent(listed: Listed): Sent {
	const { name, tool, node, toolbox, text = listed.description } = listed;
	const called = toolAsCalled(listed);
	if (!tool) return { tool: called, text, inputSchema: called?.inputSchema };
	if (!node || isKind(node, 'atdfTool'))
		return { tool, text: renderCompact(tool), inputSchema: tool.inputSchema };
	const named = { ...tool, name };
	if (toolbox) return { tool: named, text: renderCompact(tool), inputSchema: tool.inputSchema };
	return { tool: named, text, inputSchema: (called ?? tool).inputSchema };
}

/** These rules also apply to a tool without ATDF, because its owner can fix them in the node. */
const ABOUT_PROSE = ['unsafe-name', 'unsafe-key', 'long-description'];

function proseFindings({ node, toolbox, format }: Listed, { tool, text }: Sent): LintFinding[] {
	const refused = tool ? lintTool(tool, text).filter(({ rule }) => ABOUT_PROSE.includes(rule)) : [];
	const findings = refused.map((finding) => ({ ...finding, line: 1 }));
	if (!isKind(node, 'callWorkflow') || toolbox || format !== 'prose') return findings;
	const message = 'The description is prose, not ATDF.';
	const fix = 'Draft one with "convert".';
	return [{ rule: 'no-atdf', severity: 'warning', line: 1, message, fix }, ...findings];
}

function descriptionFindings(listed: Listed, sent: Sent): LintFinding[] {
	const { error, format, node } = listed;
	if (sent.tool && listed.tool) return lintTool(sent.tool, sent.text);
	const needsAtdf = format === 'unreadable' || isKind(node, 'atdfTool');
	if (!error || !needsAtdf) return proseFindings(listed, sent);
	const fix = 'Correct this line. Until then the tool cannot be called.';
	return [{ rule: 'unreadable', severity: 'error', line: error.line, message: error.reason, fix }];
}

const applies = (rule: string, listed: Listed): boolean =>
	rule !== 'unsafe-key' || !safeInputsOf(listed);

function findingsOf(listed: Listed, sent: Sent): LintFinding[] {
	const findings = descriptionFindings(listed, sent).filter(({ rule }) => applies(rule, listed));
	if (!listed.fault) return findings;
	return [
		{ rule: 'refused-node', severity: 'error', line: 1, ...refusedByN8n(listed.fault) },
		...findings,
	];
}

/** What this package's nodes write in another form when they list a tool. ATDF MCP Server mends the most. */
const MENDED = [
	'long-description',
	'root-combinator',
	'root-without-properties',
	'schema-reference',
	'const-keyword',
];
const MENDED_BY_SERVER = [...MENDED, 'type-array', 'exclusive-bound'];

/** The type `json` of `$fromAI` is listed as a choice, and not as a list of types. */
const isJsonInput = (schema: unknown): boolean => String(asObject(schema).type) === 'object,array';

/** What a client or a model's vendor is reported to refuse in a tool of a workflow, as it is listed. */
export function refusedByClients(listed: Listed): Remark[] {
	const { tool, inputSchema, text } = asSent(listed);
	if (!tool || !inputSchema || listed.fault) return [];
	const isOnServer = listed.routes?.every(({ via }) =>
		via.some((each) => hasRole(each, 'atdfServer')),
	);
	const sent = { ...tool, name: listed.name, inputSchema: withoutFixed(inputSchema, listed) };
	// Where the owner has written no schema, only the names are theirs to change.
	const isWritten = listed.tool?.inputSchema === inputSchema;
	return Object.entries(CLIENT_RULES)
		.filter(([rule]) => !(isOnServer ? MENDED_BY_SERVER : MENDED).includes(rule))
		.filter(([rule]) => applies(rule, listed) && (isWritten || ABOUT_PROSE.includes(rule)))
		.flatMap(([, { check }]) => check(sent, text).flatMap((remark) => remark || []))
		.filter(({ about }) => !isJsonInput(about));
}

export function lintListed<T extends Listed>(all: T[]): Array<[T, LintReport]> {
	const tools = all.filter(({ isCompanion }) => !isCompanion);
	const seen = new Set<string>();
	return tools.map((listed) => {
		const { name, node, skipped, line = 1 } = listed;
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
		const report = {
			tool: name,
			...(node && { node: node.name }),
			valid: findings.every(({ severity }) => severity !== 'error'),
			estimated_tokens: Math.ceil(entry.length / CHARACTERS_PER_TOKEN),
			findings,
			...(skipped && { skipped }),
		};
		return [listed, report];
	});
}

export function lint(source: unknown): LintReport[] {
	return lintListed(contentsToLint(source).tools).map(([, report]) => report);
}
