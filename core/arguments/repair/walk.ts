import type { Tool } from '../../description/tool';
import type { JsonObject } from '../../json';
import type { SchemaGraph } from '../../schema/graph';
import type { Schema } from '../../schema/keywords';
import type { View } from '../../schema/view';
import type { Explainer } from '../check/explain';
import { Tally, type Fault, type Place } from '../check/faults';

export type UnknownFields = 'keep' | 'drop' | 'reject';

export interface RepairNote {
	at: Place;
	text: string;
}

/** What happened to the arguments, or to one attempt at a part of them. */
export class Log {
	readonly notes = new Tally<RepairNote>();
	readonly faults = new Tally<Fault>();
	/** Undeclared keys that were let through or dropped. */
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

/** One call's way through its arguments, as the steps for values, objects and unions see it. */
export interface Walk {
	readonly graph: SchemaGraph;
	readonly explainer: Explainer;
	readonly tool: Tool;
	readonly repair: boolean;
	/** The zone that the description gives to a date and time without one. */
	readonly timeZone?: string;
	readonly fixedInputs: JsonObject;
	unknownFields: UnknownFields;
	/** Objects that had undeclared keys. If one is empty now, it was not sent so. */
	stripped?: WeakSet<object>;
	/** The schemas whose defaults are being filled in. */
	openDefaults?: Set<Schema>;
	/**
	 * `isValid` says that the schema is known to accept the value, which spares asking for each field.
	 * `union` is the schema that this one is a branch of: its other branches' keys are not strangers.
	 */
	visit(
		schema: Schema,
		value: unknown,
		at: Place,
		log: Log,
		isValid: boolean,
		union?: View,
	): unknown;
	/** A visit with a log of its own, whose result may be thrown away. */
	attempt(schema: Schema, value: unknown, at: Place, union?: View): Attempt;
	/** For JSON that came out of a text, which the first check of the limits could not see. */
	withinLimits(value: unknown): boolean;
}
