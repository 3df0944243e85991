// A tool node's parameters, with their expressions evaluated for whoever the call is for.
import { UserError, type INode } from 'n8n-workflow';

import { canonical, hasRole, isList, isObject, remember, type User } from '../../../core';
import { trustedItems, type TrustedItems } from '../host/patches/trusted-items';
import { internal, type ToolContext } from '../host/read/internals';
import { hasExpression, rawParameter } from '../parameters';

/** Gives the value of an expression such as `{{ $json.id }}`, written without n8n's leading `=`. */
export type Evaluate = (expression: string) => unknown;
export type Resolve<T> = (raw: unknown, evaluate: Evaluate) => T;

export function resolveAll(raw: unknown, evaluate: Evaluate): unknown {
	if (typeof raw === 'string') return raw.startsWith('=') ? evaluate(raw.slice(1)) : raw;
	if (isList(raw)) return raw.map((each) => resolveAll(each, evaluate));
	if (!isObject(raw)) return raw;
	const entries = Object.entries(raw).map(([key, value]) => [key, resolveAll(value, evaluate)]);
	return Object.fromEntries(entries);
}

/**
 * Caches the values for all of an agent's items. The agent asks for its tools once per item, so 100 items
 * would otherwise take 100 × 100 evaluations.
 */
const evaluated = new WeakMap<object, Map<string, unknown[]>>();

/** Reads a tool node's parameters. Their expressions see the caller's data, never the model's arguments. */
export class Caller {
	private trusted?: TrustedItems;

	private copied?: INode;

	/**
	 * When there are several items, a 'listing' uses the first that gives a value. A 'call' needs all of them
	 * to give the same value.
	 */
	constructor(
		readonly context: ToolContext,
		private readonly purpose: 'listing' | 'call',
	) {}

	/** The tool node. n8n copies a node each time that it is asked for it, so it is asked once. */
	get node(): INode {
		return (this.copied ??= this.context.getNode());
	}

	/** Whether an expression was read while there were several items. A call must then read it again. */
	get isUncertain(): boolean {
		return (this.trusted?.indexes.length ?? 1) > 1;
	}

	/** Who has called ATDF MCP Server with a key or with OAuth. */
	get user(): User | undefined {
		const { context } = this;
		if (!hasRole(internal(context, 'executeData').node, 'atdfServer')) return undefined;
		return internal(context, 'connectionInputData')[0]?.json.user as User | undefined;
	}

	raw(name: string, fallback: unknown): unknown {
		return rawParameter(this.context, name, fallback);
	}

	/** The one value of `raw`. Throws when the items that the call may be for disagree on it. */
	value<T>(label: string, raw: unknown, resolve = resolveAll as Resolve<T>): T {
		if (!hasExpression(raw)) return resolve(raw, (text) => text);
		if (this.purpose === 'listing') return this.firstValue(raw, resolve);
		const [first, ...others] = this.values(raw, resolve);
		if (others.every((other) => canonical(other) === canonical(first))) return first as T;
		throw new UserError(
			`${label} differs between the agent's items, and n8n does not say which of them this call is for. Give the agent one item at a time, with Loop Over Items.`,
		);
	}

	parameter<T>(label: string, name: string, fallback: unknown): T {
		return this.value<T>(label, this.raw(name, fallback));
	}

	values<T>(raw: unknown, resolve: Resolve<T>): T[] {
		const { indexes } = this.items();
		const evaluateAll = (): T[] => indexes.map((index) => this.valueAt(raw, resolve, index));
		if (indexes.length === 1) return evaluateAll();
		const known = remember(evaluated, internal(this.context, 'executeData'), () => new Map());
		const key = canonical([this.node.name, resolve.name, raw]);
		return remember(known, key, evaluateAll) as T[];
	}

	private firstValue<T>(raw: unknown, resolve: Resolve<T>): T {
		const { indexes } = this.items();
		for (const index of indexes.slice(0, -1)) {
			try {
				return this.valueAt(raw, resolve, index);
			} catch {
				// The tool may still serve the other items.
			}
		}
		return this.valueAt(raw, resolve, indexes.at(-1) ?? 0);
	}

	private valueAt<T>(raw: unknown, resolve: Resolve<T>, index: number): T {
		return resolve(raw, (expression) => this.items().scope.evaluateExpression(expression, index));
	}

	private items(): TrustedItems {
		return (this.trusted ??= trustedItems(this.context));
	}
}
