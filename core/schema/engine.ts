// The only module that imports ajv.
import type { ValidateFunction } from 'ajv';
import Ajv from 'ajv/dist/2020';

import { canonical, isList, isObject, omit, remember, type JsonObject } from '../json';
import { FORMATS } from './formats';
import { IN_PLACE, KEYWORDS, mapSubschemas, typesOf, type Schema } from './keywords';
import { compilePattern, type Pattern } from './pattern';
import type { Resolver } from './references';

interface BrokenKeyword {
	keyword: string;
	params: JsonObject;
}

const NOT_FOR_AJV = [
	'$id',
	'$anchor',
	'$schema',
	'$defs',
	'definitions',
	'discriminator',
	'nullable',
];
/** ajv nests the code for each property in the one before, and overflows the stack on thousands. */
const PROPERTIES_AT_ONCE = 100;

function hasNoRepeats(list: unknown[]): boolean {
	return new Set(list.map(canonical)).size === list.length;
}

/** Allows for the rounding of binary fractions, which makes ajv refuse 19.99 in steps of 0.01. */
function isMultipleOf(step: number): (value: number) => boolean {
	return (value) => {
		if (Number.isInteger(step)) return value % step === 0;
		const steps = Math.abs(value / step);
		return Math.abs(steps - Math.round(steps)) <= 4 * Number.EPSILON * steps;
	};
}

function isOneOf(values: unknown[]): (value: unknown) => boolean {
	const plain = new Set(values);
	const nested = new Set(values.filter((value) => typeof value === 'object').map(canonical));
	return (value) => plain.has(value) || (typeof value === 'object' && nested.has(canonical(value)));
}

/**
 * Checks values against one schema and its parts. Each engine has its own ajv, so `$id`s of
 * different tools cannot clash.
 */
export class Engine {
	private ajv?: Ajv;
	private readonly validators = new Map<Schema, ValidateFunction>();
	private readonly patterns = new Map<string, Pattern>();
	private verdicts?: Map<Schema, WeakMap<object, boolean>>;

	constructor(private readonly resolve: Resolver) {}

	accepts(schema: Schema, value: unknown): boolean {
		return typeof schema === 'boolean' ? schema : this.validator(schema)(value);
	}

	failure(schema: Schema, value: unknown): BrokenKeyword | undefined {
		const validate = this.validator(schema);
		return validate(value) ? undefined : validate.errors?.at(-1);
	}

	pattern(source: string): Pattern {
		return remember(this.patterns, source, () => compilePattern(source));
	}

	/**
	 * Clears the cache of `acceptsOnce`. Call it before checking objects that may have changed since
	 * their last check.
	 */
	forget(): void {
		this.verdicts = undefined;
	}

	private validator(schema: Schema): ValidateFunction {
		let validate = this.validators.get(schema);
		if (validate === undefined) {
			validate = (this.ajv ??= this.createAjv()).compile(this.translate(schema, false));
			this.validators.set(schema, validate);
		}
		return validate;
	}

	/**
	 * Like `accepts`, but cached for each object. This keeps a recursive union linear, where ajv's
	 * own `$ref` is exponential.
	 */
	private acceptsOnce(schema: Schema, value: unknown): boolean {
		if (typeof value !== 'object' || value === null) return this.accepts(schema, value);
		const verdicts = remember((this.verdicts ??= new Map()), schema, () => new WeakMap());
		return remember<object, boolean>(verdicts, value, () => this.accepts(schema, value));
	}

	private createAjv(): Ajv {
		const regExp = (source: string): Pattern & { toString(): string } => ({
			test: (text) => this.pattern(source).test(text),
			toString: () => source,
		});
		const ajv = new Ajv({
			// The description reader has checked the schema, with line numbers.
			meta: false,
			validateSchema: false,
			strict: false,
			strictNumbers: true,
			ownProperties: true,
			messages: false,
			logger: false,
			formats: FORMATS,
			code: { optimize: false, regExp: Object.assign(regExp, { code: 'unused' }) },
		});
		// ajv compares items pairwise, with an equality that trips over keys such as `valueOf`.
		ajv.removeKeyword('uniqueItems').removeKeyword('enum').removeKeyword('$ref');
		ajv.removeKeyword('multipleOf');
		ajv.addKeyword({ keyword: 'multipleOf', type: 'number', errors: false, compile: isMultipleOf });
		ajv.addKeyword({ keyword: 'enum', errors: false, compile: isOneOf });
		ajv.addKeyword({
			keyword: 'uniqueItems',
			type: 'array',
			errors: false,
			compile: (wanted: boolean) => (list: unknown[]) => !wanted || hasNoRepeats(list),
		});
		ajv.addKeyword({
			keyword: 'sameAs',
			errors: false,
			compile: (reference: string) => {
				const target = this.resolve(reference) ?? false;
				return (value: unknown) => this.acceptsOnce(target, value);
			},
		});
		return ajv;
	}

	/** Rewrites either draft as the 2020-12 that this ajv takes. */
	private translate(schema: Schema, inline: boolean): Schema {
		if (typeof schema === 'boolean') return schema;
		// `unevaluated…` has to see into references, so those are written out beside it.
		inline ||= 'unevaluatedProperties' in schema || 'unevaluatedItems' in schema;
		const ignored = Object.keys(schema).filter((key) => !KEYWORDS.has(key));
		const result = mapSubschemas(
			omit(schema, [...NOT_FOR_AJV, ...ignored, '$ref', 'const']),
			(child, keyword) => this.translate(child, inline && IN_PLACE.has(keyword)),
		);
		const also: Schema[] = [];
		if ('type' in schema) result.type = typesOf(schema);
		if ('const' in schema) also.push({ enum: [schema.const] });
		if (typeof schema.$ref === 'string') {
			if (inline) also.push(this.translate(this.resolve(schema.$ref) ?? false, true));
			else result.sameAs = schema.$ref;
		}
		if (isList(result.items)) {
			result.prefixItems = result.items;
			result.items = result.additionalItems ?? true;
		}
		if (isObject(result.properties)) also.push(...splitProperties(result, result.properties));
		if (also.length > 0) result.allOf = [...also, ...(isList(result.allOf) ? result.allOf : [])];
		return result;
	}
}

/** Works around the properties that ajv cannot take as they are. Returns schemas to add to `allOf`. */
function splitProperties(schema: JsonObject, properties: JsonObject): Schema[] {
	const entries = Object.entries(properties);
	const proto = entries.find(([name]) => name === '__proto__');
	// ajv skips a property of this name.
	if (proto)
		schema.patternProperties = { ...(schema.patternProperties ?? {}), '^__proto__$': proto[1] };
	if (entries.length <= PROPERTIES_AT_ONCE) return [];

	const groups: Schema[] = [];
	for (let start = 0; start < entries.length; start += PROPERTIES_AT_ONCE) {
		groups.push({
			properties: Object.fromEntries(entries.slice(start, start + PROPERTIES_AT_ONCE)),
		});
	}
	schema.properties = Object.fromEntries(entries.map(([name]) => [name, true]));
	return groups;
}
