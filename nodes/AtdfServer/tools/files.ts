// Turns a result's files into the protocol's content blocks.
import type { IExecuteFunctions } from 'n8n-workflow';

import { textOfFile, typeOfFile, type ResultFile } from '../../../core';
import { nameOfFile, readFile, type StoredFile } from '../../shared/call/files';
import type { ContentBlock } from '../libraries';

const MEGABYTE = 1024 * 1024;
/** For all files of one result together. */
const MOST_MEGABYTES = 10;

/** Models take only these as images. Given another, such as SVG, some clients fail the whole turn. */
const IMAGE = /^image\/(png|jpeg|gif|webp)$/;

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

function blockOf(file: ResultFile, name: string, bytes: Buffer): ContentBlock {
	const mimeType = typeOfFile(file);
	const text = textOfFile(file, bytes);
	if (text !== undefined)
		return { type: 'resource', resource: { uri: uriOf(file, name), mimeType, text } };
	const data = bytes.toString('base64');
	if (IMAGE.test(mimeType)) return { type: 'image', mimeType, data };
	if (mimeType.startsWith('audio/')) return { type: 'audio', mimeType, data };
	return { type: 'resource', resource: { uri: uriOf(file, name), mimeType, blob: data } };
}

/** The tool's work is done by now, so a file that cannot be sent is left out and does not fail the call. */
export async function fileBlocks(
	context: IExecuteFunctions,
	files: StoredFile[],
): Promise<FileBlocks> {
	const result: FileBlocks = { blocks: [], omitted: [] };
	let room = MOST_MEGABYTES * MEGABYTE;
	for (const [index, file] of files.entries()) {
		const name = nameOfFile(file, index);
		try {
			const bytes = await readFile(context, file, room);
			if (bytes) result.blocks.push(blockOf(file, name, bytes));
			else result.omitted.push(`${name} is past the limit of ${MOST_MEGABYTES} MB for one result.`);
			room -= bytes?.length ?? 0;
		} catch {
			result.omitted.push(`${name} is no longer in n8n's storage.`);
		}
	}
	return result;
}
