const MEGABYTE = 1024 * 1024;

export const LIMITS = {
	descriptionBytes: MEGABYTE,
	argumentBytes: 16 * MEGABYTE,
	depth: 64,
	/** Values that YAML aliases may add to a description. */
	aliasValues: 10_000,
	listedFaults: 20,
	/** Leaves room under 16 kB for `meta` and the `error` flag. */
	errorBytes: 14_000,
} as const;

/**
 * How many times too low `estimate` can be. It counts 1 for a character that may take 6 bytes
 * (`\u0000`), and 4 for a number that may take 24.
 */
const WORST_GROWTH = 6;
const NUMBER_SIZE = 4;

/** A quick estimate of the JSON size: at most twice too high, at most WORST_GROWTH times too low. */
function estimate(value: unknown, depth: number): number {
	if (typeof value === 'string') return value.length + 3;
	if (typeof value !== 'object' || value === null) return NUMBER_SIZE;
	if (depth > LIMITS.depth) return Infinity;
	const enough = 2 * LIMITS.argumentBytes;
	let size = 2;
	if (Array.isArray(value)) {
		for (let i = 0; i < value.length && size <= enough; i++) size += estimate(value[i], depth + 1);
		return size;
	}
	for (const key in value) {
		size += key.length + 3 + estimate((value as Record<string, unknown>)[key], depth + 1);
		if (size > enough) break;
	}
	return size;
}

const bigintAsText = (_key: string, value: unknown): unknown =>
	typeof value === 'bigint' ? String(value) : value;

/** Which limit a call's arguments are past, if any. A cycle counts as too deep. */
export function exceededLimit(value: unknown): 'depth' | 'size' | undefined {
	const size = estimate(value, 1);
	if (size === Infinity) return 'depth';
	if (size * WORST_GROWTH <= LIMITS.argumentBytes) return undefined;
	if (size > 2 * LIMITS.argumentBytes) return 'size';
	let text: string;
	try {
		text = JSON.stringify(value);
	} catch {
		text = JSON.stringify(value, bigintAsText);
	}
	return Buffer.byteLength(text) > LIMITS.argumentBytes ? 'size' : undefined;
}
