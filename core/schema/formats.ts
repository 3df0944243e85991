// ajv-formats' checks, made safe for texts of many megabytes.
import { fullFormats } from 'ajv-formats/dist/formats';

type FormatCheck = (text: string) => boolean;

/**
 * ajv-formats' regular expressions overflow the stack on texts far longer than this. Only a URI may
 * be longer, because of `data:` URIs.
 */
const LONGEST = 100_000;

function limited(name: string, format: unknown): FormatCheck | undefined {
	const check = format instanceof RegExp ? (text: string) => format.test(text) : format;
	if (typeof check !== 'function') return undefined;
	return (text) => {
		if (text.length <= LONGEST) return check(text) as boolean;
		const head = text.slice(0, LONGEST).replace(/%.?$/, '');
		return (
			name.startsWith('uri') &&
			(check(head) as boolean) &&
			!/[^\w.~:/?#@!$&'()*+,;=%-]|%(?![\da-f]{2})/i.test(text.slice(head.length))
		);
	};
}

/** A path such as /home/ada/report has only the letters of base64. A JPEG's base64 starts with "/9j/". */
const PATH = /^\/(Users|[a-z]{3,})\/[\w/]{0,200}$/;

export const FORMATS = {
	...Object.fromEntries(
		Object.entries(fullFormats).map(([name, format]) => [name, limited(name, format) ?? format]),
	),
	byte: (text: string): boolean =>
		text.length % 4 === 0 && !/[^A-Za-z0-9+/]/.test(text.replace(/==?$/, '')) && !PATH.test(text),
	// The expression for `url` backtracks.
	url: (text: string): boolean =>
		/^(https?|ftp):\/\/\S/i.test(text) && !/\s/.test(text) && URL.canParse(text),
};

export const FORMAT_NAMES = Object.keys(FORMATS);
