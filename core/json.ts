export type JsonObject = Record<string, unknown>;

/** True for data objects from any realm; false for lists, dates, buffers and the like. */
export function isObject(value: unknown): value is JsonObject {
	return (
		typeof value === 'object' &&
		value !== null &&
		!Array.isArray(value) &&
		typeof (value as JsonObject).toJSON !== 'function'
	);
}

export function isList(value: unknown): value is unknown[] {
	return Array.isArray(value);
}

export function asList(value: unknown): unknown[] {
	return isList(value) ? value : [];
}

export function asObject(value: unknown): JsonObject {
	return isObject(value) ? value : {};
}

/** The value if it is text that is not blank. It is not trimmed. */
export function asText(value: unknown): string | undefined {
	return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

/** Reads a key without reaching the prototype, so `constructor` is an ordinary name. */
export function getOwn(object: JsonObject, key: string): unknown {
	return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a key without reaching the prototype, so `__proto__` is an ordinary name. */
export function setOwn(object: JsonObject, key: string, value: unknown): void {
	if (key !== '__proto__') object[key] = value;
	else {
		const descriptor = { value, enumerable: true, writable: true, configurable: true };
		Object.defineProperty(object, key, descriptor);
	}
}

/** A field by its name or its path, such as `lines[0].qty`. */
export function fieldOf(json: JsonObject, path: string): unknown {
	if (Object.hasOwn(json, path)) return json[path];
	const step = (at: unknown, key: string): unknown =>
		isList(at) ? at[Number(key)] : getOwn(asObject(at), key);
	return (path.match(/[^.[\]]+/g) ?? []).reduce(step, json);
}

export function omit(object: JsonObject, keys: readonly string[]): JsonObject {
	return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
}

export function withoutUndefined<T extends object>(object: T): T {
	return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}

export function withoutBom(text: string): string {
	return text.replace(/^\ufeff/, '');
}

export function parseJson(text: string): unknown {
	try {
		return JSON.parse(text);
	} catch {
		return undefined;
	}
}

/** Text that is the same for equal values, whatever the order of their keys. */
export function canonical(value: unknown): string {
	if (isList(value)) return `[${value.map(canonical).join()}]`;
	if (!isObject(value)) return typeof value === 'bigint' ? `${value}n` : JSON.stringify(value);
	const keys = Object.keys(value).sort();
	return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

export function byteSize(value: unknown): number {
	return Buffer.byteLength(JSON.stringify(value) ?? '');
}

/** Freezes a value and all that is in it, in place, so that it can be shared safely. */
export function deepFreeze<T>(value: T): T {
	if (typeof value === 'object' && value !== null && !Object.isFrozen(value)) {
		Object.values(Object.freeze(value)).forEach(deepFreeze);
	}
	return value;
}

interface Store<K, V> {
	get(key: K): V | undefined;
	set: (key: K, value: V) => unknown;
}

export function remember<K, V>(store: Store<K, NoInfer<V>>, key: K, make: () => V): V {
	let value = store.get(key);
	if (value === undefined) store.set(key, (value = make()));
	return value;
}

/** Replaces half an emoji in a JSON text with U+FFFD. Strict readers refuse the whole text for one. */
export const wellFormed = (json: string): string =>
	json.replace(/\\(?:\\|ud[89a-f][\da-f]{2})/g, (escape) =>
		escape === '\\\\' ? escape : '\ufffd',
	);
