// Walks the arguments beside their schema: repairs values, sorts out keys and applies defaults.
// Nothing is changed in place.
import type { Tool } from '../../description/tool';
import { isList, isObject, remember, type JsonObject } from '../../json';
import { exceededLimit } from '../../limits';
import { SchemaGraph } from '../../schema/graph';
import { hasType, type Schema } from '../../schema/keywords';
import { View } from '../../schema/view';
import { Explainer } from '../check/explain';
import type { Place } from '../check/faults';
import { isPlaceholder } from '../keys/placeholders';
import { visitObject } from './object';
import { visitConditions, visitUnion } from './union';
import { isFinal, repairAccepted, repairValue } from './value';
import { isContainer, Log, type Attempt, type UnknownFields, type Walk } from './walk';

export class Preparer implements Walk {
	private attempts?: Map<Schema, WeakMap<object, Attempt>>;
	private lazyExplainer?: Explainer;
	stripped?: WeakSet<object>;
	/** Set when JSON inside a text turns out to be past a limit. */
	exceeded?: 'depth' | 'size';

	constructor(
		readonly graph: SchemaGraph,
		readonly tool: Tool,
		readonly repair: boolean,
		public unknownFields: UnknownFields,
		readonly fixedInputs: JsonObject = {},
		readonly timeZone?: string,
		readonly blankIsUnset = false,
	) {}

	get explainer(): Explainer {
		return (this.lazyExplainer ??= new Explainer(
			this.graph,
			(value, view) => isPlaceholder(value, view) && !this.wasStripped(value),
		));
	}

	private wasStripped(value: unknown): boolean {
		if (!isContainer(value) || !this.stripped) return false;
		return (
			this.stripped.has(value) || Object.values(value).some((child) => this.wasStripped(child))
		);
	}

	readonly visit: Walk['visit'] = (schema, value, at, log, isValid, union) => {
		if (!isContainer(value) && !this.repair) return value;
		if (!isContainer(value) && (isValid || this.graph.accepts(schema, value)))
			return repairAccepted(this, schema, value, at, log);
		const view = this.graph.view(schema);
		if (view.branches)
			return visitUnion(this, schema, view.branches, value, at, log, union ?? view);
		let result = value;
		if (
			this.repair &&
			!isValid &&
			!((isObject(value) || isList(value)) && hasType(view.types, value))
		) {
			result = repairValue(this, schema, view, value, at, log, union);
		}
		if (isList(result)) return this.visitList(view, result, at, log, isValid);
		if (!isObject(result)) return result;
		result = visitObject(this, view, union ?? view, result, at, log, isValid);
		return view.hasConditions && !isValid ? visitConditions(this, view, result, at, log) : result;
	};

	withinLimits(value: unknown): boolean {
		return (this.exceeded ??= exceededLimit(value)) === undefined;
	}

	/** Attempts are cached, because nested unions would otherwise take exponential time. */
	attempt(schema: Schema, value: unknown, at: Place, union?: View): Attempt {
		const run = (): Attempt => {
			const log = new Log();
			return { value: this.visit(schema, value, at, log, false, union), log };
		};
		if (!isContainer(value)) return run();
		return remember(
			remember((this.attempts ??= new Map()), schema, () => new WeakMap()),
			value,
			run,
		);
	}

	private visitList(view: View, list: unknown[], at: Place, log: Log, isValid: boolean): unknown[] {
		if (view.items === undefined && view.tuple.length === 0) return list;
		return list.map((item, key) =>
			isValid && isFinal(item)
				? item
				: this.visit(view.itemAt(key) ?? true, item, { parent: at, key }, log, isValid),
		);
	}
}
