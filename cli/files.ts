import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

import { decodeText } from '../core';

export interface SourceFile {
	path: string;
	text: string;
	/** Found in a folder, not named by the user. */
	isFromFolder: boolean;
}

/** A wrong call or an unreadable file. */
export class UsageError extends Error {}

/** A folder also holds package.json and the like. */
const LOOKS_RELEVANT = /how_to_use|when_to_use|input_?schema|tool_id|"nodes"\s*:/i;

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
		}))
		.filter(({ text }) => !isFromFolder || LOOKS_RELEVANT.test(text));
	if (files.length === 0)
		throw new UsageError(`${given}: The folder has no descriptions or workflows.`);
	return files;
}

/** The line where a workflow's node or a catalog's tool gets this name. */
export function lineOfName({ text }: SourceFile, name: string | undefined): number {
	const quoted = JSON.stringify(name);
	const naming = [...text.matchAll(/"name"\s*:\s*("(?:[^"\\]|\\.)*")/g)].filter(
		(match) => match[1] === quoted,
	);
	// A workflow may have the name of one of its nodes.
	const nodes = text.search(/"nodes"\s*:/);
	const match = naming.find(({ index }) => index > nodes) ?? naming[0];
	return text.slice(0, match?.index ?? 0).split(/\r\n?|\n/).length;
}
