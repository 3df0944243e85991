import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

import { decodeText } from '../core';

export interface SourceFile {
	path: string;
	text: string;
	/** Found in a folder, not named by the user. */
	isFromFolder: boolean;
	/** For a description without an id: its path inside the folder, without the ending. */
	stem: string;
}

/** A wrong call or an unreadable file. */
export class UsageError extends Error {}

/** A folder also holds package.json and the like. */
const LOOKS_RELEVANT =
	/how_to|when_to|input_?schema|tool_id|^inputs:(?![^]*^runs:)|"nodes"\s*:\s*\[\s*\{/im;

function filesIn(folder: string): string[] {
	return readdirSync(folder, { withFileTypes: true })
		.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
		.sort((a, b) => a.name.localeCompare(b.name, 'en'))
		.flatMap((entry) => {
			const file = path.join(folder, entry.name);
			return entry.isDirectory()
				? filesIn(file)
				: /\.(json|ya?ml|atdf)$/i.test(entry.name)
					? file
					: [];
		});
}

function atPath<T>(file: string, read: () => T): T {
	try {
		return read();
	} catch (error) {
		const { code, message } = error as NodeJS.ErrnoException;
		throw new UsageError(
			`${file}: ${code === 'ENOENT' ? 'There is no such file or folder.' : message}`,
		);
	}
}

export function readPath(given: string): SourceFile[] {
	const isFromFolder = atPath(given, () => statSync(given).isDirectory());
	const files = (isFromFolder ? atPath(given, () => filesIn(given)) : [given])
		.map((file) => ({
			path: file,
			text: atPath(file, () => decodeText(readFileSync(file))),
			isFromFolder,
			stem: (isFromFolder ? path.relative(given, file) : path.basename(file)).replace(/\.\w+$/, ''),
		}))
		.filter(({ text }) => !isFromFolder || LOOKS_RELEVANT.test(text));
	if (files.length === 0)
		throw new UsageError(`${given}: The folder has no descriptions or workflows.`);
	return files;
}

/** The line where a workflow's node gets this name. */
export function lineOfName({ text }: SourceFile, name: string | undefined): number {
	const quoted = JSON.stringify(name);
	const naming = [...text.matchAll(/"name"\s*:\s*("(?:[^"\\]|\\.)*")/g)].filter(
		(match) => match[1] === quoted,
	);
	// The workflow may have the same name, and so may a parameter further in.
	const nodes = text.search(/"nodes"\s*:/);
	const indent = ({ index }: RegExpExecArray): number => index - text.lastIndexOf('\n', index);
	const [match] = naming.filter(({ index }) => index > nodes).sort((a, b) => indent(a) - indent(b));
	return text.slice(0, match?.index ?? 0).split(/\r\n?|\n/).length;
}
