import { changesByTool, count, noChanges, readContents } from '../core';
import { UsageError } from './files';
import { skippedLines, type Command } from './report';
import { messagesOf, readSources, type LocatedTool } from './sources';

const faultLine = ({ file, error }: LocatedTool): string =>
	`${file}:${error?.line}: ${error?.reason}`;

export const diffCommand: Command = (paths) => {
	if (paths.length !== 2)
		throw new UsageError('diff takes two files or folders: the old one and the new one.');
	const sides = paths.map((given) => readSources([given], readContents));
	const unreadable = sides.flatMap((side) => side.unreadable);
	// The tools of a file that cannot be read on one side would look removed or added.
	const lost = new Set(unreadable.map(({ stem }) => stem));
	const [before = [], after = []] = sides.map(({ sources }) =>
		sources
			.filter(({ stem }) => !lost.has(stem))
			.flatMap(({ tools, stem, isFromFolder }) =>
				tools.map((tool) => ({ ...tool, name: tool.name || (isFromFolder ? stem : '') })),
			),
	);
	const changes = changesByTool(before, after).map(([{ file, fileLine }, change]) => ({
		file,
		line: fileLine,
		...change,
	}));
	const breaking = changes.filter((change) => change.breaking).length;
	const lines = changes.map(
		({ file, line, tool, message, breaking: breaks }) =>
			`${file}:${line}: ${breaks ? 'breaking: ' : ''}${tool ? `${tool}: ` : ''}${message}`,
	);
	const faults = [...before, ...after].filter(({ error, node }) => error && !node);
	return {
		json: changes,
		lines: [...lines, `${count(changes.length, 'change')}, ${breaking} breaking`],
		nothing: changes.length === 0 ? noChanges(after) : undefined,
		asides: [...skippedLines(after), ...faults.map(faultLine)],
		unreadable: messagesOf(unreadable),
		failed: breaking > 0 || faults.some((tool) => after.includes(tool)),
	};
};
