// Turns a result's files into the protocol's content blocks.
import type { IBinaryData, IExecuteFunctions } from 'n8n-workflow';

import { clip, type ResultFile } from '../../../core';
import type { ContentBlock } from '../libraries';

const MEGABYTE = 1024 * 1024;
/** For all files of one result together. */
const MOST_MEGABYTES = 10;

/** Models take only these as images. Given another, such as SVG, some clients fail the whole turn. */
const IMAGE = /^image\/(png|jpeg|gif|webp)$/;

const TEXT = /^text\/|[/+](json|x-ndjson|xml|(x-)?yaml|csv|sql|javascript)$/;

/** A file has an `id` when n8n keeps its content outside the item. */
type StoredFile = ResultFile & Pick<IBinaryData, 'id'>;

interface FileBlocks {
	blocks: ContentBlock[];
	/** A sentence for each file that was left out. */
	omitted: string[];
}

/** A remote MCP server's file is named by its URI already. */
const uriOf = ({ fileName = '' }: ResultFile, name: string): string =>
	fileName.includes('://')
		? fileName
		: new URL(`attachment:///${name.replace(/[%?#/]/g, encodeURIComponent)}`).href;

/** Undefined if the bytes are no text in the file's character set. That is UTF-8, unless the file says otherwise. */
function textOf({ mimeType = '' }: ResultFile, bytes: Buffer): string | undefined {
	const charset = /charset="?([\w-]+)/i.exec(mimeType)?.[1];
	try {
		const text = new TextDecoder(charset, { fatal: true }).decode(bytes);
		return text.includes('\0') ? undefined : text;
	} catch {
		return undefined;
	}
}

function blockOf(file: ResultFile, name: string, bytes: Buffer): ContentBlock {
	const mimeType = file.mimeType?.split(';')[0]?.trim().toLowerCase() || 'application/octet-stream';
	const data = bytes.toString('base64');
	if (IMAGE.test(mimeType)) return { type: 'image', mimeType, data };
	if (mimeType.startsWith('audio/')) return { type: 'audio', mimeType, data };
	// Many clients drop a blob, or refuse the result for it.
	const text = TEXT.test(mimeType) ? textOf(file, bytes) : undefined;
	const content = text === undefined ? { blob: data } : { text };
	return { type: 'resource', resource: { uri: uriOf(file, name), mimeType, ...content } };
}

/** A file is read only if it fits in `room` bytes. */
async function read(
	{ helpers }: IExecuteFunctions,
	{ id, data }: StoredFile,
	room: number,
): Promise<Buffer | undefined> {
	const size = id
		? (await helpers.getBinaryMetadata(id)).fileSize
		: Buffer.byteLength(data, 'base64');
	if (size > room) return undefined;
	return id
		? await helpers.binaryToBuffer(await helpers.getBinaryStream(id))
		: Buffer.from(data, 'base64');
}

/** The tool's work is done by now, so a file that cannot be sent is left out and does not fail the call. */
export async function fileBlocks(
	context: IExecuteFunctions,
	files: StoredFile[],
): Promise<FileBlocks> {
	const result: FileBlocks = { blocks: [], omitted: [] };
	let room = MOST_MEGABYTES * MEGABYTE;
	for (const [index, file] of files.entries()) {
		const name = clip(file.fileName || `file-${index + 1}`, 100);
		try {
			const bytes = await read(context, file, room);
			if (bytes) result.blocks.push(blockOf(file, name, bytes));
			else result.omitted.push(`${name} is past the limit of ${MOST_MEGABYTES} MB for one result.`);
			room -= bytes?.length ?? 0;
		} catch {
			result.omitted.push(`${name} is no longer in n8n's storage.`);
		}
	}
	return result;
}
