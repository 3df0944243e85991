// Reads what is in the files. One that cannot be read is reported, and does not stop the others.
import { DescriptionError, orError, type Contents, type Listed } from '../core';
import { readPath, UsageError, type SourceFile } from './files';
import { lineFinder, type LineOf } from './lines';

export interface Source extends Contents, Omit<SourceFile, 'text'> {
	tools: LocatedTool[];
	lineOf: LineOf;
}

export type LocatedTool = Listed & { file: string; fileLine: number };

export interface Sources {
	sources: Source[];
	unreadable: Array<{ stem: string; message: string }>;
}

/** `read` throws a DescriptionError for a file that it cannot use. */
export function readSources(
	paths: string[],
	read: (text: string, isFromFolder: boolean) => Contents,
): Sources {
	const sources: Source[] = [];
	const unreadable: Sources['unreadable'] = [];
	for (const given of paths) {
		for (const { text, ...file } of readPath(given)) {
			const { path, stem } = file;
			if (text instanceof Error) {
				unreadable.push({ stem, message: `${path}: ${text.message}` });
				continue;
			}
			const contents = orError(() => read(text, file.isFromFolder));
			if (contents instanceof DescriptionError) {
				unreadable.push({ stem, message: `${path}:${contents.line}: ${contents.reason}` });
				continue;
			}
			const lineOf = lineFinder(text, contents.workflows);
			const tools = contents.tools.map((tool) => {
				const fileLine = tool.line ?? lineOf(tool.workflow, tool.node?.name);
				return { ...tool, file: path, fileLine };
			});
			sources.push({ ...file, ...contents, tools, lineOf });
		}
	}
	if (sources.length === 0) throw new UsageError(messagesOf(unreadable).join('\n'));
	return { sources, unreadable };
}

export const messagesOf = (unreadable: Sources['unreadable']): string[] =>
	unreadable.map(({ message }) => message);
