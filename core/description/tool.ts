import type { JsonObject } from '../json';
import type { Effect } from './effect';
import type { ResultFields } from './result-fields';

/** The comparisons that a rule can make: >, >=, <, <=, equal and not equal. */
export const OPERATORS = ['gt', 'gte', 'lt', 'lte', 'eq', 'ne'] as const;
export type Operator = (typeof OPERATORS)[number];

export type Operand = { input: string } | { clock: 'now' | 'today' } | { number: number };

interface RuleBase {
	code?: string;
	message?: string;
}

/** A rule that compares the input `field` with an operand, such as "check_out after check_in". */
export interface Comparison extends RuleBase {
	field: string;
	operator: Operator;
	operand: Operand;
}

export interface AtLeastOne extends RuleBase {
	atLeastOneOf: string[];
}

/** An entry of `rules`: a check on the arguments that runs after the schema's. */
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

export interface Warning {
	message: string;
	line: number;
	column: number;
}

/**
 * A tool's description as `parseDescription` returns it, the same for ATDF and MCP definitions.
 * Pass it to functions such as `validateArguments`. It is frozen, because it is shared through a
 * cache.
 */
export interface Tool extends Wording {
	/** As written, or empty when the description names none. */
	name: string;
	inputSchema: JsonObject;
	/** The author's advice for faulty inputs, by the JSON Pointer of the input's schema. */
	solutions: Record<string, string>;
	outputSchema?: JsonObject;
	/** `result_fields`: the fields of a result that a model gets. */
	resultFields?: ResultFields;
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
	/** `effect`, if the description has that key. Use `effectOf`, which also reads the annotations. */
	effect?: Effect;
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
