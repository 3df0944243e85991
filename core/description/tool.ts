import type { JsonObject } from '../json';

export const OPERATORS = ['gt', 'gte', 'lt', 'lte', 'eq', 'ne'] as const;
export type Operator = (typeof OPERATORS)[number];

/** Another input, the clock or a fixed number. */
export type Operand = { input: string } | { clock: 'now' | 'today' } | { number: number };

interface RuleBase {
	code?: string;
	message?: string;
}

export interface Comparison extends RuleBase {
	field: string;
	operator: Operator;
	operand: Operand;
}

export interface AtLeastOne extends RuleBase {
	atLeastOneOf: string[];
}

export type Rule = Comparison | AtLeastOne;

export interface Example {
	goal?: string;
	input: JsonObject;
	result?: string;
}

export interface Wording {
	description: string;
	whenToUse?: string;
}

/** All given conditions must hold. A list means any of its entries. */
export interface When {
	httpStatus?: number[];
	empty?: true;
	messageContains?: string[];
	field?: string;
	equals?: unknown[];
}

/** An entry of `outputs.failure`. */
export interface DeclaredFailure {
	code: string;
	description?: string;
	solution?: string;
	retryable?: boolean;
	retryAfterSeconds?: number;
	when?: When;
}

/** What is written where ATDF requires `outputs.success` and the tool has none. */
export const UNDESCRIBED_SUCCESS = 'The result of the tool.';

/** Something that was read but has no effect. */
export interface Warning {
	message: string;
	line: number;
	column: number;
}

/** A tool, whichever form described it. Frozen, because it is shared through a cache. */
export interface Tool extends Wording {
	/** As written, or empty when the description names none. */
	name: string;
	inputSchema: JsonObject;
	/** The author's advice for faulty inputs, by the JSON Pointer of the input's schema. */
	solutions: Record<string, string>;
	outputSchema?: JsonObject;
	/** `how_to_use.outputs`: documentation of any shape. */
	outputs?: unknown;
	/** `outputs.success`, if that is text. */
	success?: string;
	failures: DeclaredFailure[];
	/** `workflow` or an IANA name: the zone of a date and time that is sent without one. */
	timeZone?: string;
	feedback?: unknown;
	version?: string;
	deprecated?: string | true;
	tags: string[];
	metadata: JsonObject;
	/** With the tool's `title`, where it has none of its own. */
	annotations: JsonObject;
	/** `title`, `annotations`, `_meta`, `icons` and `execution` as they were given, to be passed on. */
	forClients: JsonObject;
	prerequisites: Record<string, string[]>;
	localization: Record<string, Partial<Wording>>;
	examples: Example[];
	/** Input path, then enum value, then other words for it. */
	synonyms: Record<string, Record<string, string[]>>;
	sensitive: string[];
	rules: Rule[];
	warnings: Warning[];
}
