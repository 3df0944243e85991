import { contentsToLint, count, lintListed, noTools } from '../core';
import { findingLine, hasError, skippedLines, tally, type Command } from './report';
import { messagesOf, readSources } from './sources';

export const lintCommand: Command = (paths) => {
	const { sources, unreadable } = readSources(paths, contentsToLint);
	const reports = sources.flatMap(({ path: file, tools }) =>
		lintListed(tools).map(([{ fileLine }, report]) => ({ file, fileLine, report })),
	);
	const findings = reports.flatMap(({ file, fileLine, report: { node, findings: found } }) =>
		found.map((finding) => {
			if (!node) return { ...finding, file };
			// In a workflow, the whole description is on one line of the file.
			const place = finding.rule === 'refused-node' ? '' : `Description line ${finding.line}: `;
			return { ...finding, file, node, line: fileLine, message: place + finding.message };
		}),
	);
	const costs = reports
		.filter(({ report }) => !report.skipped)
		.filter(({ report }) => report.findings.every(({ rule }) => rule !== 'unreadable'))
		.map(
			({ file, report }) =>
				`${report.tool || file}: about ${count(report.estimated_tokens, 'token')}`,
		);
	return {
		json: reports.map(({ file, report }) => ({ file, ...report })),
		lines: [...findings.map(findingLine), ...costs, tally(findings)],
		nothing: reports.length === 0 ? noTools('lint') : undefined,
		asides: skippedLines(sources.flatMap(({ tools }) => tools)),
		unreadable: messagesOf(unreadable),
		failed: hasError(findings),
	};
};
