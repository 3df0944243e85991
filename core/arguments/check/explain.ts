// Finds every faulty field of a value that its schema refuses, in the order of declaration.
import { asList, asObject, getOwn, isList, isObject, remember, type JsonObject } from '../../json';
import { SchemaGraph } from '../../schema/graph';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { Tally, type Fault, type Place } from './faults';

/**
 * Penalties in `distance`. A union's branch with the wrong type or tag ranks behind any branch with
 * ordinary faults. A tag is a key with one allowed value, such as `kind: "card"`.
 */
const OTHER_TYPE = 1e12;
const OTHER_TAG = 1e9;

/** Finds out where and why a schema refuses a value. The engine only says whether it does. */
export class Explainer {
	/** Caches faults by schema and value. Nested unions would take exponential time without it. */
	private readonly explained = new Map<Schema, WeakMap<object, Tally<Fault>>>();

	/** `isPlaceholder` is given for arguments only, because a tool's result has no placeholders. */
	constructor(
		private readonly graph: SchemaGraph,
		private readonly isPlaceholder: (value: unknown, view: View) => boolean = () => false,
	) {}

	explain(schema: Schema, value: unknown, at: Place, faults: Tally<Fault>): void {
		if (this.graph.accepts(schema, value)) return;
		const view = this.graph.view(schema);
		const before = faults.total;
		const whole = (keyword: string, params: JsonObject = {}): void =>
			faults.add({ kind: 'value', at, schema, value, keyword, params });

		if (!hasType(view.types, value)) return whole('type');
		if (view.branches) {
			const fitting = view.branches.filter((branch) => this.graph.accepts(branch, value));
			if (fitting.length > 1) return whole('oneOf');
			const closest = this.closest(view.branches, () => value, at);
			if (!closest) return whole('type');
			const tag = this.unknownTag(view.branches, value, at);
			if (tag) return faults.add(tag);
			faults.addAll(this.faultsOf(closest, value, at));
		} else {
			for (const part of view.own) {
				const failure = faults.total === before && this.graph.engine.failure(part, value);
				if (failure) whole(failure.keyword, failure.params);
			}
			if (isObject(value)) this.explainObject(view, value, at, faults);
			if (isList(value)) this.explainList(view, value, at, faults);
			for (const conditional of this.graph.conditionalSchemas(view, value)) {
				this.explainConditional(conditional, view, value, at, faults);
			}
		}
		if (faults.total === before) whole(view.values ? 'enum' : 'schema');
	}

	/**
	 * The branch that comes closest to accepting its value, or undefined if no branch's type fits.
	 */
	closest(
		branches: Schema[],
		valueFor: (branch: Schema) => unknown,
		at: Place,
	): Schema | undefined {
		let best: Schema | undefined;
		let least = OTHER_TYPE;
		for (const branch of branches) {
			const distance = this.distance(branch, valueFor(branch), at);
			if (distance < least) [best, least] = [branch, distance];
		}
		return best;
	}

	private distance(branch: Schema, value: unknown, at: Place): number {
		const view = this.graph.view(branch);
		if (!hasType(view.types, value)) return OTHER_TYPE;
		const faults = this.faultsOf(branch, value, at).total;
		if (!isObject(value)) return faults;
		const sent = [...view.properties].filter(([name]) => Object.hasOwn(value, name));
		const otherTags = sent.filter(
			([name, schema]) =>
				this.graph.view(schema).values?.length === 1 && !this.graph.accepts(schema, value[name]),
		);
		// A branch that declares more of the sent keys is more likely the one that was meant.
		return otherTags.length * OTHER_TAG + faults - 2 * sent.length;
	}

	/**
	 * The fault for a tag that no branch has, such as `kind: "cash"` where the branches have "card"
	 * and "bank". It lists the tags of all branches.
	 */
	private unknownTag(branches: Schema[], value: unknown, at: Place): Fault | undefined {
		if (!isObject(value)) return undefined;
		const views = branches
			.map((branch) => this.graph.view(branch))
			.filter((v) => hasType(v.types, value));
		for (const key of views.length > 1 ? (views[0]?.properties.keys() ?? []) : []) {
			const tags = views.map((view) => this.graph.view(view.properties.get(key) ?? true).values);
			const sent = getOwn(value, key);
			if (!tags.every((tag) => tag?.length === 1) || tags.flat().includes(sent)) continue;
			const schema = remember(tagSchemas, branches, () => new Map<string, Schema>());
			const tag = {
				at: { parent: at, key },
				schema: remember(schema, key, (): Schema => ({ enum: [...new Set(tags.flat())] })),
			};
			if (sent !== undefined)
				return { ...tag, kind: 'value', value: sent, keyword: 'enum', params: {} };
		}
		return undefined;
	}

	private faultsOf(schema: Schema, value: unknown, at: Place): Tally<Fault> {
		const find = (): Tally<Fault> => {
			const faults = new Tally<Fault>();
			this.explain(schema, value, at, faults);
			return faults;
		};
		if (typeof value !== 'object' || value === null) return find();
		return remember(
			remember(this.explained, schema, () => new WeakMap()),
			value,
			find,
		);
	}

	/**
	 * Adds the faults from a conditional schema such as `then`. That often has only `required:
	 * [zip]`, so what `zip` takes is looked up in the object's own properties.
	 */
	private explainConditional(
		schema: Schema,
		view: View,
		value: unknown,
		at: Place,
		faults: Tally<Fault>,
	): void {
		const found = this.faultsOf(schema, value, at);
		for (const fault of found.kept) {
			const isRequired = fault.at.parent === at && view.required.has(String(fault.at.key));
			if (fault.kind === 'placeholder' && isRequired) {
				this.explain(fault.schema, fault.value, fault.at, faults);
				continue;
			}
			const isBare = fault.kind === 'missing' && fault.schema === true && fault.at.parent === at;
			faults.add(
				isBare ? { ...fault, schema: view.properties.get(String(fault.at.key)) ?? true } : fault,
			);
		}
		faults.total += found.total - found.kept.length;
	}

	private explainObject(view: View, object: JsonObject, at: Place, faults: Tally<Fault>): void {
		const needed = new Map<string, string>();
		for (const part of view.parts) {
			for (const [because, names] of Object.entries(
				asObject(part.dependentRequired ?? part.dependencies),
			)) {
				if (Object.hasOwn(object, because))
					for (const name of asList(names)) needed.set(String(name), because);
			}
		}
		for (const key of new Set([...view.properties.keys(), ...view.required, ...needed.keys()])) {
			const schema = view.properties.get(key) ?? true;
			const value = getOwn(object, key);
			const place = { parent: at, key };
			const isRequired = view.required.has(key) || needed.has(key);
			if (value === undefined) {
				if (isRequired)
					faults.add({ kind: 'missing', at: place, schema, because: needed.get(key) });
			} else if (!isRequired && this.isRefusedPlaceholder(schema, value))
				faults.add({ kind: 'placeholder', at: place, schema, value });
			else this.explain(schema, value, place, faults);
		}
		if (view.additional === undefined && view.patterns.length === 0) return;
		for (const key of Object.keys(object)) {
			const extra = view.properties.has(key) ? undefined : this.graph.extraSchema(view, key);
			const place = { parent: at, key };
			if (extra === undefined || (view.known.has(key) && 'unevaluatedProperties' in view.keywords))
				continue;
			if (extra === false) faults.add({ kind: 'undeclared', at: place, declared: view.known });
			else this.explain(extra, object[key], place, faults);
		}
	}

	private isRefusedPlaceholder(schema: Schema, value: unknown): boolean {
		return !this.graph.accepts(schema, value) && this.isPlaceholder(value, this.graph.view(schema));
	}

	private explainList(view: View, list: unknown[], at: Place, faults: Tally<Fault>): void {
		list.forEach((item, key) =>
			this.explain(view.itemAt(key) ?? true, item, { parent: at, key }, faults),
		);
	}
}

/** Views are cached by identity, so the schema made for a tag must be the same object each time. */
const tagSchemas = new WeakMap<Schema[], Map<string, Schema>>();
