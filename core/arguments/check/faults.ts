import type { JsonObject } from '../../json';
import type { Schema } from '../../schema/keywords';
import { clip } from '../../words';

/**
 * Where a value is in the arguments. It links to its parent, so no path is copied on the way down.
 */
export interface Place {
	parent?: Place;
	key?: string | number;
}

export const ROOT: Place = {};

export function keysOf(place: Place): Array<string | number> {
	return place.parent && place.key !== undefined ? [...keysOf(place.parent), place.key] : [];
}

/** A place as text, such as `guests`, `address.zip` or `lines[1].qty`. */
export function pathOf(place: Place): string {
	const steps = keysOf(place).map((key, index) =>
		typeof key === 'number' ? `[${key}]` : `${index === 0 ? '' : '.'}${clip(key, 100)}`,
	);
	return place.parent ? clip(steps.join(''), 200) || '""' : 'arguments';
}

/**
 * What is wrong at one place, as data. A call may have a million faults, so only the 20 that are
 * reported are put into words.
 */
export type Fault = { at: Place } & (
	| { kind: 'missing'; schema: Schema; because?: string; strangers?: string[] }
	| { kind: 'value'; schema: Schema; value: unknown; keyword: string; params: JsonObject }
	| { kind: 'undeclared'; declared: ReadonlySet<string>; meant?: string[] }
	| { kind: 'placeholder'; schema: Schema; value: unknown }
	| { kind: 'rounded'; takesText: boolean }
	| { kind: 'unread'; declared: ReadonlySet<string> }
	| { kind: 'conflict'; name: string }
	| {
			kind: 'rule';
			value: unknown;
			expected: string;
			solution: string;
			/** What the tool takes, in a sentence, if only another amount or date would mend the value. */
			limit?: string;
			code?: string;
			message?: string;
	  }
);

const KEPT = 100;

/** Keeps the first entries and counts them all. */
export class Tally<T> {
	readonly kept: T[] = [];
	total = 0;

	add(entry: T): void {
		if (this.total++ < KEPT) this.kept.push(entry);
	}

	addAll(other: Tally<T>): void {
		this.kept.push(...other.kept.slice(0, KEPT - this.kept.length));
		this.total += other.total;
	}
}

/**
 * One faulty argument, as the model reads it: its path (`field`, such as `lines[1].qty`), what was
 * expected and received, and what to do. `suggested_value` is a value that the input's schema
 * accepts.
 */
export interface FieldError {
	field: string;
	expected: string;
	received?: unknown;
	solution: string;
	suggested_value?: unknown;
}

export interface Advice {
	solution: string;
	/** A value to suggest. It is shown only if the input's whole schema accepts it. */
	candidate?: unknown;
}
