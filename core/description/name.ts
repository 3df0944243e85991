const LONGEST_NAME = 64;

/** Tool names that every known MCP client and model API takes. */
export const SAFE_NAME = /^[A-Za-z_][A-Za-z0-9_-]{0,63}$/;
/** Input names that every known MCP client and model API takes. */
export const SAFE_KEY = /^[a-zA-Z0-9_.-]{1,64}$/;

/** The name as clients see it, or empty when it has no Latin letter or digit. */
export function safeToolName(name: string): string {
	if (SAFE_NAME.test(name) && /[A-Za-z0-9]/.test(name)) return name;
	const words = name
		.normalize('NFKD')
		.replace(/\p{M}/gu, '')
		.match(/[A-Za-z0-9_-]+/g);
	const joined = words?.join('_') ?? '';
	if (!/[A-Za-z0-9]/.test(joined)) return '';
	return (/^[A-Za-z_]/.test(joined) ? joined : `_${joined}`).slice(0, LONGEST_NAME);
}

/**
 * Finds the name in a description that is too broken to read, so that its tool can still be listed.
 */
export function nameInBrokenText(text: string): string | undefined {
	const head = text.slice(0, 10_000);
	return /^(?:[ \t]*"?tool_id"?|id|name): *["']?([\w.-]+)["']?,? *\r?$/m.exec(head)?.[1];
}

/** `not found` and `notFound` become `NOT_FOUND`. */
export function toErrorCode(text: string): string {
	const words = text.replace(/([a-z])([A-Z])/g, '$1_$2').match(/[A-Za-z0-9]+/g) ?? [];
	return words.join('_').toUpperCase().slice(0, LONGEST_NAME);
}
