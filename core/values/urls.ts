// Web addresses as browsers show them, which JSON Schema's `uri` refuses.

const LONGEST_URL = 8000;
const ORIGIN = /^([a-z][a-z\d+.-]*:\/\/(?:[^/?#@]*@)?)([^/?#:]*)([^/?#]*)(.*)$/i;
const NOT_ASCII = /[^ -~]/;
/** The URL parser would end the host at these, or pass over them. */
const NOT_IN_HOST = /[\\@\s]/;
/** A space may end the address, and braces are a template that was not filled in, so both stay faults. */
const ENCODABLE = /(?:[^ -~\s\p{C}]|[[\]|^])+/gu;

function asciiHost(host: string): string {
	const url = `http://${host}`;
	return NOT_ASCII.test(host) && !NOT_IN_HOST.test(host) && URL.canParse(url)
		? new URL(url).host
		: host;
}

/** The address with other scripts and brackets percent-encoded, and nothing else changed. */
export function encodedUrl(text: string): string | undefined {
	if (text.length > LONGEST_URL) return undefined;
	const trimmed = text.trim();
	const [, scheme = '', host = '', port = '', rest = trimmed] = ORIGIN.exec(trimmed) ?? [];
	const encoded = scheme + asciiHost(host) + port + rest.replace(ENCODABLE, encodeURIComponent);
	return encoded === trimmed ? undefined : encoded;
}
