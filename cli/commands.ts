import {
	audit,
	convertListed,
	count,
	defaultTarget,
	DescriptionError,
	diff,
	lint,
	listTools,
	orError,
	readWorkflows,
	rejectBrokenExport,
	toYaml,
	type Listed,
	type Target,
} from '../core';
import { lineOfName, readPath, UsageError, type SourceFile } from './files';

export interface Report {
	json: unknown;
	lines: string[];
	/** Goes to standard error, so that the output stays fit to save. */
	asides?: string[];
	failed: boolean;
}

interface Located {
	file: string;
	line: number;
	severity: string;
	rule: string;
	node?: string;
	message: string;
	fix: string;
}

function findingsReport(findings: Located[], json: unknown, extra: string[] = []): Report {
	const tally = ['error', 'warning', 'hint'].map((kind) =>
		count(findings.filter(({ severity }) => severity === kind).length, kind),
	);
	const lines = findings.map(
		({ file, line, severity, node, message, fix, rule }) =>
			`${file}:${line}: ${severity}: ${node ? `"${node}": ` : ''}${message} ${fix} [${rule}]`,
	);
	return {
		json,
		lines: [...lines, ...extra, tally.join(', ')],
		failed: findings.some(({ severity }) => severity === 'error'),
	};
}

/** A description that cannot be read, where the command has nothing to say without it. */
function readable<T>(file: SourceFile, read: () => T, line?: number): T {
	const result = orError(read);
	if (result instanceof DescriptionError)
		throw new UsageError(`${file.path}:${line ?? result.line}: ${result.reason}`);
	return result;
}

function toolsIn(file: SourceFile, fallbackName: string): Array<Listed & { file: SourceFile }> {
	return readable(file, () => listTools(file.text)).map((tool) => {
		const { error, node, name } = tool;
		if (error && !node) throw new UsageError(`${file.path}:${error.line}: ${error.reason}`);
		return { ...tool, name: name || fallbackName, file };
	});
}

function lintCommand(paths: string[]): Report {
	const reports = paths
		.flatMap(readPath)
		.flatMap((file) => lint(file.text).map((report) => ({ file, report })));
	const findings = reports.flatMap(({ file, report: { node, findings: found } }) =>
		found.map((finding) => ({
			...finding,
			file: file.path,
			// In a workflow, the whole description is on one line of the file.
			...(node && {
				node,
				line: lineOfName(file, node),
				message: `Description line ${finding.line}: ${finding.message}`,
			}),
		})),
	);
	const costs = reports
		.filter(({ report }) => report.findings.every(({ rule }) => rule !== 'unreadable'))
		.map(
			({ file, report }) =>
				`${report.tool || file.path}: about ${count(report.estimated_tokens, 'token')}`,
		);
	return findingsReport(
		findings,
		reports.map(({ file, report }) => ({ file: file.path, ...report })),
		costs,
	);
}

function convertCommand(paths: string[], target?: Target): Report {
	const listed = paths.flatMap(readPath).flatMap((file) => toolsIn(file, file.stem));
	const to = target ?? defaultTarget(listed);
	const tools = listed.map((tool) =>
		readable(
			tool.file,
			() => convertListed(tool, to),
			tool.node && lineOfName(tool.file, tool.node.name),
		),
	);
	if (tools.length === 0) throw new UsageError('There is no tool to convert.');
	const definitions = tools.map(
		({ name, text, definition }) => definition ?? { name, description: text },
	);
	const json = definitions.length === 1 ? definitions[0] : { tools: definitions };
	const write = {
		xml: () => tools.map((tool) => tool.text).join('\n\n'),
		atdf: () => toYaml(json).trimEnd(),
		mcp: () => JSON.stringify(json, null, 2),
	};
	const asides = tools.flatMap(({ name, notes = [], fixed_inputs }) =>
		[
			...notes,
			...(fixed_inputs ? [`Put this in Fixed Inputs: ${JSON.stringify(fixed_inputs)}`] : []),
		].map((note) => `${name}: ${note}`),
	);
	return { json, lines: [write[to]()], asides, failed: false };
}

function auditCommand(paths: string[]): Report {
	const files = new Map(
		paths.flatMap(readPath).flatMap((file) => {
			const workflows = readWorkflows(file.text);
			if (workflows.length === 0) readable(file, () => rejectBrokenExport(file.text));
			if (workflows.length === 0 && !file.isFromFolder)
				throw new UsageError(`${file.path}: This is not an n8n workflow.`);
			return workflows.map((workflow) => [workflow, file] as const);
		}),
	);
	if (files.size === 0) throw new UsageError('There is no workflow to audit.');
	const findings = audit([...files.keys()]).flatMap(({ workflow, ...finding }) => {
		const file = files.get(workflow);
		return file
			? {
					file: file.path,
					line: lineOfName(file, finding.node),
					workflow: workflow.name,
					...finding,
				}
			: [];
	});
	return findingsReport(findings, findings);
}

function diffCommand(paths: string[]): Report {
	if (paths.length !== 2)
		throw new UsageError('diff takes two files or folders: the old one and the new one.');
	const [before = [], after = []] = paths.map((given) =>
		readPath(given).flatMap((file) => toolsIn(file, file.isFromFolder ? file.stem : '')),
	);
	const changes = diff(before, after).map((change) => {
		const tool = (change.change === 'removed' ? before : after).find(
			({ name }) => name === change.tool,
		);
		return {
			file: tool?.file.path,
			line: tool && (tool.line ?? lineOfName(tool.file, tool.node?.name)),
			...change,
		};
	});
	const breaking = changes.filter((change) => change.breaking).length;
	const lines = changes.map(
		({ file, line, tool, message, breaking: breaks }) =>
			`${file}:${line}: ${breaks ? 'breaking: ' : ''}${tool ? `${tool}: ` : ''}${message}`,
	);
	return {
		json: changes,
		lines: [...lines, `${count(changes.length, 'change')}, ${breaking} breaking`],
		failed: breaking > 0,
	};
}

export const COMMANDS = new Map<string, (paths: string[], target?: Target) => Report>([
	['lint', lintCommand],
	['convert', convertCommand],
	['audit', auditCommand],
	['diff', diffCommand],
]);
