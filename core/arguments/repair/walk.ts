import type { Tool } from '../../description/tool';
import type { JsonObject } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import type { Explainer } from '../check/explain';
import { Tally, type Fault, type Place } from '../check/faults';

export type UnknownFields = 'keep' | 'drop' | 'reject';

/**
 * One repair for `meta.repairs`: where it was made and what was done, such as "text read as a
 * number".
 */
export interface RepairNote {
	at: Place;
	text: string;
}

export class Log {
	readonly notes = new Tally<RepairNote>();
	readonly faults = new Tally<Fault>();
	readonly strangers = new Tally<Place>();

	addAll(other: Log): void {
		this.notes.addAll(other.notes);
		this.faults.addAll(other.faults);
		this.strangers.addAll(other.strangers);
	}
}

export interface Attempt {
	value: unknown;
	log: Log;
}

export const isContainer = (value: unknown): value is object =>
	typeof value === 'object' && value !== null;

/**
 * The state of one pass over a call's arguments, which the steps for values, objects and unions
 * share.
 */
export interface Walk {
	readonly graph: SchemaGraph;
	readonly explainer: Explainer;
	readonly tool: Tool;
	readonly repair: boolean;
	/** The zone that the description gives to a date and time without one. */
	readonly timeZone?: string;
	readonly fixedInputs: JsonObject;
	readonly blankIsUnset: boolean;
	unknownFields: UnknownFields;
	/**
	 * Objects that had undeclared keys. One that is empty after they were dropped is not a
	 * placeholder.
	 */
	stripped?: WeakSet<object>;
	openDefaults?: Set<Schema>;
	/**
	 * Returns the value repaired and with defaults. `isValid` says that the schema is known to accept
	 * it, so its parts need no check. `union` is the union that `schema` is a branch of: keys of its
	 * other branches count as declared.
	 */
	visit(
		schema: Schema,
		value: unknown,
		at: Place,
		log: Log,
		isValid: boolean,
		union?: View,
	): unknown;
	/** Tries a visit with a separate log, so that the caller can discard it. */
	attempt(schema: Schema, value: unknown, at: Place, union?: View): Attempt;
	/**
	 * Checks the size and depth of JSON that was parsed from a text, which the first check saw only
	 * as text.
	 */
	withinLimits(value: unknown): boolean;
}
