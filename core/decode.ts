function encodingOf(bytes: Uint8Array): string {
	const [first, second] = bytes;
	// Without a byte order mark, UTF-16 is recognised by the zero byte in an ASCII first character.
	if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
	return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
		? 'utf-16be'
		: 'utf-8';
}

/**
 * Decodes a UTF-8 or UTF-16 file. Throws on other encodings, such as Windows-1252, which cannot be
 * told apart.
 */
export function decodeText(bytes: Uint8Array): string {
	try {
		const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
		if (!text.includes('\0')) return text;
	} catch (cause) {
		const line = new TextDecoder(encodingOf(bytes))
			.decode(bytes)
			.split('\ufffd')[0]
			?.split('\n').length;
		throw new Error(`Line ${line} is not UTF-8 or UTF-16 text. Save the file as UTF-8.`, { cause });
	}
	throw new Error('This is not UTF-8 or UTF-16 text. Save the file as UTF-8.');
}
