// Keeps hidden fields out of an error. An API may repeat a row anywhere in its error, and quote a value in
// its message, so here a path counts from any depth, and its values are taken out of every text.
import { alsoInside, FieldChoice, type ResultFields } from '../../description/result-fields';
import { HIDDEN, Secrets } from '../../description/sensitive';
import type { ErrorData } from '../../envelope/envelope';
import { asObject, isList, isObject, omit, withoutUndefined, type JsonObject } from '../../json';
import { LIMITS } from '../../limits';
import { isThrown } from '../failures/error-key';
import { Chooser, jsonIn } from './choose';

/** Shorter values would blank out parts of ordinary words. */
const SHORTEST = 3;

/** The details that explain an error. Any other came from the tool's data, and is chosen as an item is. */
const EXPLAINING =
	`field expected solution reason cause_code errors problems tool_name http_status retryable
	retry_after_seconds failed succeeded omitted_failures omitted_errors nearest_names requested_tool_name
	line column temporary job`.split(/\s+/);
/** These pass untouched, because the package reads them again. */
const MARKS = ['temporary', 'job'];

/** A failure has the body of a response, or the `data` of a GraphQL response, without that key around it. */
const inFailure = (fields: ResultFields): ResultFields => alsoInside(fields, 'body', 'data');

const escaped = (text: string): string => text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');

/** The hidden fields of one failure, and the values that they have in its `sources`. */
export class HiddenValues {
	private readonly values = new Set<string>();
	private readonly seen = { hidden: new WeakSet<object>(), other: new WeakSet<object>() };
	private readonly fields: ResultFields;
	private readonly root: FieldChoice;
	private readonly lengths: number[];
	private readonly label?: RegExp;

	constructor(fields: ResultFields, sources: unknown[]) {
		this.fields = inFailure(fields);
		const { hide = [] } = this.fields;
		this.root = new FieldChoice({ hide });
		this.collect(sources, [], 0);
		this.lengths = [...new Set([...this.values].map(({ length }) => length))].sort((a, b) => b - a);
		const names = hide.map((path) => escaped(path.split('.').at(-1) || path)).join('|');
		if (names) this.label = new RegExp(`(?<=(?<!\\w)(?:${names})\\\\{0,9}["')]? ?[:=>]).+`, 'is');
	}

	/** Also cuts a text after `iban:`, and after the words with which PostgreSQL lists a row. */
	mask(text: string): string {
		if (!this.label) return text;
		const head = text.replace(this.label, ` ${HIDDEN}`).replace(/ Failing row contains .*/s, '');
		let result = '';
		for (let at = 0; at < head.length;) {
			const length = this.lengths.find((each) => this.values.has(head.slice(at, at + each)));
			result += length ? HIDDEN : head[at];
			at += length ?? 1;
		}
		return result;
	}

	/** Secrets that hide these values too. They are applied before a text is cut, which could split a value. */
	within(secrets: Secrets): Secrets {
		return Object.assign(new Secrets(), {
			scrub: (text: string) => secrets.scrub(this.mask(text)),
			redact: (value: unknown) => secrets.redact(value),
		});
	}

	error({ code, message, details }: ErrorData): ErrorData {
		return withoutUndefined({
			code,
			message: this.mask(String(message)),
			details: details && this.details(details),
		});
	}

	/** The preview of a response is left out: it is a piece of text, which no path can reach. */
	private details({ results, failures, row, ...rest }: JsonObject): JsonObject {
		const chooser = new Chooser(this.fields);
		const others = omit(rest, [...EXPLAINING, 'received_response_preview']);
		const explaining = Object.entries(rest)
			.filter(([key]) => EXPLAINING.includes(key))
			.map(([key, value]) => [key, MARKS.includes(key) ? value : this.without(value, [], 0)]);
		const listed = (entry: unknown): unknown =>
			isObject(entry) && typeof entry.code === 'string' && typeof entry.index === 'number'
				? { index: entry.index, ...this.error(entry as unknown as ErrorData) }
				: this.without(chooser.item(entry), [], 0);
		return withoutUndefined({
			...(Object.fromEntries(explaining) as JsonObject),
			...asObject(this.without(chooser.item(others), [], 0)),
			row: this.without(chooser.item(row), [], 0),
			failures: isList(failures) ? failures.map(listed) : listed(failures),
			results: chooser.item(results),
		});
	}

	/** The choices that go on below a key, or undefined if the key is hidden. */
	private below(open: FieldChoice[], key: string): FieldChoice[] | undefined {
		const fates = [this.root, ...open].map((choice) => choice.of(key));
		return fates.includes('gone') ? undefined : fates.filter((fate) => fate instanceof FieldChoice);
	}

	private without(value: unknown, open: FieldChoice[], depth: number): unknown {
		if (typeof value === 'string') return this.mask(value);
		if (depth > LIMITS.depth) return HIDDEN;
		if (isList(value)) return value.map((each) => this.without(each, open, depth + 1));
		if (!isObject(value)) return value;
		const entries = Object.entries(value).flatMap(([key, child]) => {
			const below = this.below(open, key);
			return below ? [[key, this.without(child, below, depth + 1)]] : [];
		});
		return Object.fromEntries(entries);
	}

	/** `open` is undefined inside a hidden field. */
	private collect(value: unknown, open: FieldChoice[] | undefined, depth: number): void {
		if (depth > LIMITS.depth) return;
		if (typeof value === 'string') this.collect(jsonIn(value), open, depth + 1);
		if (typeof value !== 'object' || value === null) {
			const isValue = !open && (typeof value === 'string' || typeof value === 'number');
			if (isValue && String(value).trim().length >= SHORTEST) this.values.add(String(value).trim());
			return;
		}
		// A thrown error may refer to itself. Its own keys, such as `description`, are no fields of the data.
		const seen = open ? this.seen.other : this.seen.hidden;
		if (ArrayBuffer.isView(value) || (seen.has(value) && !open?.length)) return;
		seen.add(value);
		const hasFields = !isList(value) && !isThrown(value);
		for (const [key, child] of Object.entries(value))
			this.collect(child, hasFields ? open && this.below(open, key) : open, depth + 1);
	}
}
