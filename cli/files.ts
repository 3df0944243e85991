import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';

import { decodeText } from '../core';

export interface SourceFile {
	path: string;
	/** Or why it has none. */
	text: string | Error;
	/** Found in a folder, not named by the user. */
	isFromFolder: boolean;
	/** Names a description without an id: the file's path inside the folder, without the extension. */
	stem: string;
}

export class UsageError extends Error {}

/** A folder also holds package.json and the like. */
const LOOKS_RELEVANT =
	/how_to|when_to|input_?schema|tool_id|^inputs:(?![^]*^runs:)|"nodes"\s*:\s*"?\[\s*\{/im;

function filesIn(folder: string): string[] {
	return readdirSync(folder, { withFileTypes: true })
		.filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
		.sort((a, b) => a.name.localeCompare(b.name, 'en'))
		.flatMap((entry) => {
			const file = path.join(folder, entry.name);
			if (entry.isDirectory()) return filesIn(file);
			return /\.(json|ya?ml|atdf)$/i.test(entry.name) ? file : [];
		});
}

function reasonOf(error: unknown): string {
	const { code, message } = error as NodeJS.ErrnoException;
	return code === 'ENOENT' ? 'There is no such file or folder.' : message;
}

function atPath<T>(file: string, read: () => T): T {
	try {
		return read();
	} catch (error) {
		throw new UsageError(`${file}: ${reasonOf(error)}`);
	}
}

function textOf(file: string): string | Error {
	try {
		return decodeText(readFileSync(file));
	} catch (error) {
		return new Error(reasonOf(error));
	}
}

/** Reads one file at a time, so that a large folder is never in memory as text. */
export function* readPath(given: string): Generator<SourceFile> {
	const isFromFolder = atPath(given, () => statSync(given).isDirectory());
	let isEmpty = true;
	for (const file of isFromFolder ? atPath(given, () => filesIn(given)) : [given]) {
		const text = textOf(file);
		if (isFromFolder && typeof text === 'string' && !LOOKS_RELEVANT.test(text)) continue;
		const name = isFromFolder ? path.relative(given, file) : path.basename(file);
		isEmpty = false;
		yield { path: file, text, isFromFolder, stem: name.replace(/\.\w+$/, '') };
	}
	if (isEmpty) throw new UsageError(`${given}: The folder has no descriptions or workflows.`);
}
