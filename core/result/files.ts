// What a model is told of the files in a result.
import type { ResultFields } from '../description/result-fields';
import type { ResultFile } from './tool-text';

const TEXT_TYPE = /^text\/|[/+](json|x-ndjson|xml|(x-)?yaml|csv|sql|javascript)$/;

export const typeOfFile = ({ mimeType }: ResultFile): string =>
	mimeType?.split(';')[0]?.trim().toLowerCase() || 'application/octet-stream';

export const isTextFile = (file: ResultFile): boolean => TEXT_TYPE.test(typeOfFile(file));

/** The content of a text file. Undefined for any other file, and for one that is not in the charset that it names. */
export function textOfFile(file: ResultFile, bytes: Uint8Array): string | undefined {
	if (!isTextFile(file)) return undefined;
	const charset = /charset="?([\w-]+)/i.exec(file.mimeType)?.[1];
	try {
		const text = new TextDecoder(charset, { fatal: true }).decode(bytes);
		return text.includes('\0') ? undefined : text;
	} catch {
		return undefined;
	}
}

/** No path reaches into a file. So none goes where fields are hidden, and no text where only some are kept. */
export const mayPassFile = (file: ResultFile, fields?: ResultFields): boolean =>
	!fields || (!fields.hide?.length && !isTextFile(file));
