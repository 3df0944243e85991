// Encodes URLs such as `https://example.com/café`, which browsers show but the `uri` format
// refuses.

const LONGEST_URL = 8000;
const ORIGIN = /^([a-z][a-z\d+.-]*:\/\/(?:[^/?#@]*@)?)([^/?#:]*)([^/?#]*)(.*)$/i;
const NOT_ASCII = /[^ -~]/;
/**
 * The URL parser would cut the host at these characters or drop them, so such a host is left as it
 * is.
 */
const NOT_IN_HOST = /[\\@\s]/;
/**
 * What is percent-encoded. Spaces and braces are not, so the URL is still refused: a space may be
 * followed by prose, and `{id}` is a template that was not filled in.
 */
const ENCODABLE = /(?:[^ -~\s\p{C}]|[[\]|^])+/gu;

function asciiHost(host: string): string {
	const url = `http://${host}`;
	return NOT_ASCII.test(host) && !NOT_IN_HOST.test(host) && URL.canParse(url)
		? new URL(url).host
		: host;
}

/**
 * The URL with its host in Punycode, and other non-ASCII characters and `[]|^` percent-encoded.
 * Returns undefined if nothing changes.
 */
export function encodedUrl(text: string): string | undefined {
	if (text.length > LONGEST_URL) return undefined;
	const trimmed = text.trim();
	const [, scheme = '', host = '', port = '', rest = trimmed] = ORIGIN.exec(trimmed) ?? [];
	const encoded = scheme + asciiHost(host) + port + rest.replace(ENCODABLE, encodeURIComponent);
	return encoded === trimmed ? undefined : encoded;
}
