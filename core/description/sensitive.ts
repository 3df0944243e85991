import { isList, isObject, remember } from '../json';
import { LIMITS } from '../limits';
import { graphOf } from '../schema/graph';
import { walkSchema } from '../schema/keywords';
import { exactJson } from '../values/exact';
import { fold, splitWords } from '../words';
import type { Tool } from './tool';

export const HIDDEN = '[hidden]';

const SECRET_NAME =
	/(^| )(passwords?|passwd|pwd|passphrase|secrets?|credentials?|authorization|cookie|cvv|cvc|otp)( |$)|(password|secret|token|(api|access|private|secret) ?keys?)( (value|confirm\w*|\d+))?$/;
/**
 * Matches text that looks like a credential: `user:password@` in a URL, a token after "Bearer", or
 * a known prefix such as `sk-`.
 */
const CREDENTIAL = new RegExp(
	[
		/(?<=:\/\/)[^\s/:@]{0,99}:[^\s/]{1,200}(?=@)/,
		/(?<=\b(?:bearer|basic) |api key(?: provided)?: )(?=[a-z]{0,40}[\d=_.-]\S|[a-z]{20})[\w.~+/=*-]{8,}/,
		/\b(?:sk[-_]|gh[pos]_|xox[abp]-|eyJ)[\w.-]{12,}/,
		/(?<=\/bot)\d{5,}:[\w-]+/,
	]
		.map(({ source }) => source)
		.join('|'),
	'gi',
);
/** Shorter values would blank out parts of ordinary words and numbers. */
const SHORTEST_SECRET = 3;
const MOST_SECRETS = 200;

const declared = new WeakMap<object, Set<string>>();

function declaredNames(tool: Tool): Set<string> {
	return remember(declared, tool.sensitive, () => {
		const names = tool.sensitive.flatMap((path) => [path, path.split('.').at(-1) ?? path]);
		for (const graph of [tool.inputSchema, tool.outputSchema ?? tool.inputSchema].map(graphOf)) {
			walkSchema(graph.root, ({ properties }) => {
				for (const [name, schema] of Object.entries(isObject(properties) ? properties : {})) {
					const views = isObject(schema) ? graph.variants(schema) : [];
					if (views.some(({ keywords }) => keywords.format === 'password' || keywords.writeOnly))
						names.push(name);
				}
			});
		}
		return new Set(names.map(fold));
	});
}

/** Knows which names are sensitive and which values a call has sent under them. */
export class Secrets {
	private readonly tools: Tool[];
	private found?: string[];

	constructor(
		tools: Tool | Tool[] = [],
		private readonly sent?: unknown,
	) {
		this.tools = [tools].flat();
	}

	isSensitive(key: string | number): boolean {
		if (typeof key !== 'string' || key.length > 200) return false;
		return (
			this.tools.some((tool) => declaredNames(tool).has(fold(key))) ||
			SECRET_NAME.test(splitWords(key).join(' '))
		);
	}

	/** For values that an earlier call has found. */
	static of(tool: Tool, values: string[]): Secrets {
		return new Secrets(tool, { secrets: values });
	}

	/** The longest first, so that a part of one is not hidden before the whole. */
	values(): string[] {
		this.found ??= [...this.collect(this.sent, false, new Set(), 0)].sort(
			(a, b) => b.length - a.length,
		);
		return this.found;
	}

	hideValues(text: string): string {
		return this.values().reduce((rest, value) => rest.replaceAll(value, HIDDEN), text);
	}

	/** Also without what looks like a credential, and what follows a sensitive `name:` or `name=`. */
	scrub(text: string): string {
		const known = this.hideValues(text).replace(CREDENTIAL, HIDDEN);
		const labels = /(?<![\w-])([\w-]{1,64})\\*["']?\s{0,3}[:=]\s{0,3}/g;
		let result = '';
		let copied = 0;
		for (const { 0: label, 1: name = '', index } of known.matchAll(labels)) {
			if (index < copied || !this.isSensitive(name)) continue;
			const start = index + label.length;
			const value =
				/^(\\*"(\\.|[^"])*"?|'[^']*'?|(?!\[hidden\])[[{].*|((bearer|basic) )?[^\s,;&}]*)/is.exec(
					known.slice(start),
				);
			// "Invalid token: expired" is a sentence.
			if (/\w: $/.test(label) && /^[a-z]{1,12}\.?$/.test(value?.[0] ?? '')) continue;
			result += known.slice(copied, start) + HIDDEN;
			copied = start + (value?.[0].length ?? 0);
		}
		return result + known.slice(copied);
	}

	/** A copy with sensitive keys hidden and every text scrubbed. */
	redact(value: unknown, depth = 0): unknown {
		if (typeof value === 'string') return this.scrub(value);
		if (typeof value === 'number')
			return this.scrub(String(value)) === String(value) ? value : HIDDEN;
		if (depth > LIMITS.depth) return '…';
		if (isList(value)) return value.map((item) => this.redact(item, depth + 1));
		if (!isObject(value)) return typeof value === 'bigint' ? String(value) : value;
		const hidesReceived =
			typeof value.field === 'string' &&
			value.field.split(/[.[\]]/).some((key) => this.isSensitive(key));
		const entries = Object.entries(value).map(([key, child]) => [
			key,
			this.isSensitive(key) || (hidesReceived && key === 'received')
				? HIDDEN
				: this.redact(child, depth + 1),
		]);
		return Object.fromEntries(entries);
	}

	private collect(
		value: unknown,
		isSecret: boolean,
		found: Set<string>,
		depth: number,
	): Set<string> {
		if (found.size < MOST_SECRETS && depth <= LIMITS.depth) {
			if (typeof value === 'object' && value !== null) {
				const children = isList(value) ? value.entries() : Object.entries(value);
				for (const [key, child] of children)
					this.collect(child, isSecret || this.isSensitive(key), found, depth + 1);
			} else if (isSecret && (typeof value === 'string' || typeof value === 'number')) {
				if (String(value).trim().length >= SHORTEST_SECRET)
					found.add(String(value).trim().slice(0, 500));
			} else if (typeof value === 'string') this.collect(exactJson(value), false, found, depth + 1);
		}
		return found;
	}
}
