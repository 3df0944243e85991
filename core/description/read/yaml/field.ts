import { getOwn, isList, isObject, parseJson, type JsonObject } from '../../../json';
import { clip, didYouMean } from '../../../words';
import { DescriptionError, orError, type Position } from '../../error';
import type { Warning } from '../../tool';
import { parseYaml, type ParsedYaml } from './parse';

/** `x-owner`, and the comments that people write in JSON. */
export function isNote(key: string): boolean {
	return /^(x-|\/\/|_+comment)/i.test(key);
}

export const IGNORED = 'It is ignored.';

/** A value with its place in the text, and ways to read it that fail at that place. */
export class Field {
	constructor(
		private readonly yaml: ParsedYaml,
		readonly warnings: Warning[],
		readonly value: unknown,
		readonly key: string = '',
		private readonly parent?: { container: object; key: string | number },
		private readonly omitted: readonly string[] = [],
	) {}

	get position(): Position {
		const { parent } = this;
		return this.yaml.position(parent?.container ?? Object(this.value), parent?.key);
	}

	/** Absent, or a key with nothing after it. */
	get isEmpty(): boolean {
		return this.value === undefined || this.value === null;
	}

	/** A key with nothing after it, unlike one with `null`. */
	get isBlank(): boolean {
		const { parent } = this;
		return this.isEmpty && !(parent && this.yaml.source(parent.container, parent.key));
	}

	fail(reason: string): never {
		throw new DescriptionError(clip(reason, 600), this.position);
	}

	warn(message: string): void {
		this.warnings.push({ message: clip(message, 600), ...this.position });
	}

	apart(): Field {
		return new Field(this.yaml, [], this.value, this.key, this.parent, this.omitted);
	}

	without(keys: readonly string[]): Field {
		return new Field(this.yaml, this.warnings, this.value, this.key, this.parent, [
			...this.omitted,
			...keys,
		]);
	}

	/** What JSON text holds, all at the place of that text. Any other value stays as it is. */
	fromJsonText(): Field {
		if (typeof this.value !== 'string' || !isObject(parseJson(this.value))) return this;
		const text = this.value;
		const parsed = orError(() => parseYaml(text));
		if (parsed instanceof DescriptionError) this.fail(parsed.reason);
		const { position } = this;
		return new Field(
			{ ...parsed, position: () => position },
			this.warnings,
			parsed.value,
			this.key,
		);
	}

	/** The value with its own lines if it was parsed on its own, or why that failed. */
	embedded(): Field | DescriptionError {
		const yaml = this.yaml.embedded?.get(this.position.line);
		if (yaml instanceof DescriptionError) return yaml;
		return yaml ? new Field(yaml, this.warnings, yaml.value, this.key) : this;
	}

	/** For what must not block a tool: an error in `read` becomes a warning that ends in `effect`. */
	orWarning<T>(effect: string, read: () => T): T | undefined {
		const result = orError(read);
		if (!(result instanceof DescriptionError)) return result;
		const { reason, line, column } = result;
		this.warnings.push({ message: `${reason} ${effect}`, line, column });
		return undefined;
	}

	get(key: string): Field {
		if (!isObject(this.value) || this.omitted.includes(key))
			return new Field(this.yaml, this.warnings, undefined, key, this.parent);
		const place = { container: this.value, key };
		return new Field(this.yaml, this.warnings, getOwn(this.value, key), key, place);
	}

	first(...keys: string[]): Field {
		return (
			keys.map((key) => this.get(key)).find((field) => !field.isEmpty) ?? this.get(keys[0] ?? '')
		);
	}

	object(): JsonObject {
		if (isObject(this.value)) return this.value;
		return this.isEmpty ? {} : this.fail(`"${this.key}" must be a set of "key: value" lines.`);
	}

	entries(): Field[] {
		return Object.keys(this.object())
			.filter((key) => !this.omitted.includes(key))
			.map((key) => this.get(key));
	}

	/** The items of a list. A single value counts as a list of one. */
	items(): Field[] {
		const { value: container } = this;
		if (!isList(container)) return this.isEmpty ? [] : [this];
		return container.map(
			(item, key) => new Field(this.yaml, this.warnings, item, this.key, { container, key }),
		);
	}

	/** A name or a single word, spelt as it was written. */
	word(): string {
		const { value, parent } = this;
		if (typeof value === 'string') return value;
		const source = parent && this.yaml.source(parent.container, parent.key);
		if (source) return source;
		if (typeof value === 'number' || typeof value === 'boolean') return String(value);
		return this.fail(
			`"${this.key}" must be text. If it starts with a bracket, put quotes around it.`,
		);
	}

	words(): string[] {
		return this.items().map((item) => item.word());
	}

	/** Prose, also where it was written as a list or YAML took a part of it for a key. */
	text(): string | undefined {
		if (this.isEmpty) return undefined;
		if (isList(this.value))
			return this.items()
				.map((item) => item.text())
				.join('\n');
		if (!isObject(this.value)) return this.word();
		return this.entries()
			.map((entry) => `${entry.key}: ${entry.text() ?? ''}`)
			.join('\n');
	}

	flagIfAny(): boolean | undefined {
		if (typeof this.value === 'object') return undefined;
		const word = String(this.value).trim();
		if (/^(true|yes|y|on|1)$/i.test(word)) return true;
		return /^(false|no|n|off|0)$/i.test(word) ? false : undefined;
	}

	flag(): boolean {
		return (
			this.flagIfAny() ??
			this.fail(`"${this.key}" must be true or false, not ${JSON.stringify(this.value)}.`)
		);
	}

	numberIfAny(): number | undefined {
		const { value } = this;
		if (typeof value === 'number') return value;
		return typeof value === 'string' && /^-?\d{1,15}(\.\d+)?$/.test(value.trim())
			? Number(value)
			: undefined;
	}

	number(): number {
		return (
			this.numberIfAny() ??
			this.fail(`"${this.key}" must be a number, not ${JSON.stringify(this.value)}.`)
		);
	}

	only(allowed: readonly string[], where: string): void {
		for (const entry of this.entries()) {
			if (allowed.includes(entry.key) || isNote(entry.key)) continue;
			const hint = didYouMean(entry.key, allowed) || ` Use: ${allowed.join(', ')}.`;
			entry.fail(`Unknown key "${entry.key}" in ${where}.${hint}`);
		}
	}
}

const lines = new WeakMap<object, number>();

/** Notes the line that a part of a tool was read from, for lint. */
export function located<T extends object>(part: T, field: Field): T {
	lines.set(part, field.position.line);
	return part;
}

export function lineOf(part: object): number | undefined {
	return lines.get(part);
}
