// Reads a result's files, and says in `meta` what they are.
import type { IBinaryData } from 'n8n-workflow';

import {
	byteSize,
	clip,
	isTextFile,
	mayPassFile,
	textOfFile,
	typeOfFile,
	withoutUndefined,
	type JsonObject,
	type Meta,
	type ResultFields,
	type ResultFile,
} from '../../../core';
import type { ToolContext } from '../host/read/internals';

/** A file has an `id` when n8n keeps its content outside the item. */
export type StoredFile = ResultFile & Pick<IBinaryData, 'id'>;

/** `meta` is never cut, so the files get this many bytes of it, or a quarter of a smaller Max Bytes. */
const ROOM = 8000;

export const nameOfFile = ({ fileName }: ResultFile, index: number): string =>
	clip(fileName || `file-${index + 1}`, 100);

const sizeOf = async ({ helpers }: ToolContext, { id, data }: StoredFile): Promise<number> =>
	id ? (await helpers.getBinaryMetadata(id)).fileSize : Buffer.byteLength(data, 'base64');

/** A file is read only if it fits in `room` bytes. */
export async function readFile(
	context: ToolContext,
	file: StoredFile,
	room: number,
): Promise<Buffer | undefined> {
	if ((await sizeOf(context, file)) > room) return undefined;
	const { helpers } = context;
	return file.id
		? await helpers.binaryToBuffer(await helpers.getBinaryStream(file.id))
		: Buffer.from(file.data, 'base64');
}

interface Receiver {
	takesFiles?: boolean;
	maxBytes?: number;
	fields?: ResultFields;
}

/** The files that go on to the host, and what `meta` says of all. A short text that cannot go on is quoted. */
export async function sortFiles(
	context: ToolContext,
	all: StoredFile[],
	{ takesFiles, maxBytes, fields }: Receiver,
): Promise<{ files?: ResultFile[]; meta?: Partial<Meta> }> {
	if (all.length === 0) return {};
	const files = takesFiles ? all.filter((file) => mayPassFile(file, fields)) : [];
	const listed: JsonObject[] = [];
	let room = Math.min(ROOM, (maxBytes || Infinity) / 4);
	for (const [index, file] of all.entries()) {
		// The tool's work is done, so a file that has left n8n's storage does not fail the call.
		const bytes = await sizeOf(context, file).catch(() => undefined);
		const entry = withoutUndefined({
			name: nameOfFile(file, index),
			type: typeOfFile(file),
			bytes,
		});
		if ((room -= byteSize(entry)) < 0 && index > 0) break;
		const isQuoted = !takesFiles && !fields && isTextFile(file);
		const content = isQuoted && (await readFile(context, file, room).catch(() => undefined));
		const text = content ? textOfFile(file, content) : undefined;
		const fits = text !== undefined && byteSize(text) <= room;
		if (fits) room -= byteSize(text);
		listed.push(fits ? { ...entry, text } : entry);
	}
	const omitted = all.length - files.length - listed.filter((each) => 'text' in each).length;
	return { files, meta: { files: listed, omitted_files: omitted || undefined } };
}
