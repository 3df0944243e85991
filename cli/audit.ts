import { audit, contentsToAudit, draftNotes, isWorthActingOn, noFindings, ranked } from '../core';
import { UsageError } from './files';
import { findingLine, hasError, skippedLines, tally, type Command } from './report';
import { messagesOf, readSources } from './sources';

export const auditCommand: Command = (paths, { withAll }) => {
	// A folder also holds descriptions.
	const read = readSources(paths, (text, isFromFolder) => contentsToAudit(text, !isFromFolder));
	const unreadable = messagesOf(read.unreadable);
	const homes = new Map(
		read.sources.flatMap((source) => source.workflows.map((each) => [each, source] as const)),
	);
	if (homes.size === 0)
		throw new UsageError([...unreadable, 'There is no workflow to audit.'].join('\n'));
	const findings = audit([...homes.keys()]).flatMap(({ workflow, ...finding }) => {
		const source = homes.get(workflow);
		if (!source) return [];
		const line = source.lineOf(workflow, finding.node);
		return { file: source.path, line, workflow: workflow.name, ...finding };
	});
	const kept = ranked(findings, withAll);
	const shown = withAll ? kept : kept.filter(isWorthActingOn);
	const tools = read.sources.flatMap((source) => source.tools);
	const hidden = findings.length - shown.length;
	const more = hidden > 0 ? ` (--all shows ${hidden} more)` : '';
	return {
		json: kept,
		lines: [...shown.map(findingLine), tally(shown) + more],
		nothing: kept.length === 0 ? noFindings(tools) : undefined,
		asides: [...skippedLines(tools), ...draftNotes([...homes.keys()])],
		unreadable,
		failed: hasError(shown),
	};
};
