import {
	convertible,
	convertListed,
	defaultTarget,
	DescriptionError,
	noTools,
	orError,
	readContents,
	toYaml,
	type Converted,
	type Target,
} from '../core';
import { UsageError } from './files';
import { skippedLines, type Command } from './report';
import { messagesOf, readSources, type LocatedTool, type Source } from './sources';

function locatedIn(sources: Source[]): LocatedTool[] {
	const homes = new Map(
		sources.flatMap((source) =>
			[...source.tools, ...source.workflows].map((each): [unknown, Source] => [each, source]),
		),
	);
	return convertible(sources).flatMap((listed) => {
		const { name, line, workflow, node } = listed;
		const source = homes.get(workflow ?? listed);
		if (!source) return [];
		const fileLine = line ?? source.lineOf(workflow, node?.name);
		return { ...listed, name: name || source.stem, file: source.path, fileLine };
	});
}

function notesOf({ name, notes = [], fixed_inputs }: Converted): string[] {
	const fixed = fixed_inputs ? [`Put this in Fixed Inputs: ${JSON.stringify(fixed_inputs)}`] : [];
	return [...notes, ...fixed].map((note) => `${name}: ${note}`);
}

function write(tools: Converted[], target: Target): { json: unknown; text: string } {
	const definitions = tools.map(
		({ name, text, definition, sub_workflow }) =>
			definition ?? (sub_workflow ? { name, text, sub_workflow } : { name, description: text }),
	);
	const json = definitions.length === 1 ? definitions[0] : { tools: definitions };
	const writers = {
		xml: () => tools.map((tool) => tool.text).join('\n\n'),
		nodes: () => tools.flatMap((tool) => [tool.text, tool.sub_workflow]).join('\n\n'),
		atdf: () => toYaml(json).trimEnd(),
		mcp: () => JSON.stringify(json, null, 2),
	};
	return { json, text: writers[target]() };
}

export const convertCommand: Command = (paths, { target }) => {
	const read = readSources(paths, readContents);
	const unreadable = messagesOf(read.unreadable);
	const listed = locatedIn(read.sources);
	const to = target ?? defaultTarget(listed);
	const tools: Converted[] = [];
	const faults: string[] = [];
	for (const tool of listed.filter(({ skipped }) => !skipped)) {
		const converted = orError(() => convertListed(tool, to));
		if (converted instanceof DescriptionError)
			faults.push(
				`${tool.file}:${tool.node ? tool.fileLine : converted.line}: ${converted.reason}`,
			);
		else tools.push(converted);
	}
	const left = [...skippedLines(listed), ...faults];
	if (tools.length === 0) {
		const nothing = faults.length + unreadable.length === 0 ? [noTools('convert')] : [];
		throw new UsageError([...left, ...unreadable, ...nothing].join('\n'));
	}
	const { json, text } = write(tools, to);
	const asides = [...tools.flatMap(notesOf), ...left];
	return { json, lines: [text], asides, unreadable, failed: faults.length > 0 };
};
