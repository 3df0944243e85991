// Reads the node's parameters.
import { allowedNames, omit, problemOf, readRows, traitsOf, type Rows } from '../../../core';
import { resolveAll, type Caller } from '../call/caller';
import { valuesFor, withoutFixedInputs } from '../call/fixed-inputs';
import type { CallOptions } from '../call/setup';
import { hasExpression } from '../parameters';

export interface Settings {
	options: CallOptions;
	/** Undefined allows all. */
	allowed?: ReadonlySet<string>;
	rows: Rows;
}

/** Where a call may be for several of an agent's items, a tool has to be allowed for all of them. */
function readAllowed(caller: Caller, raw: unknown): Settings['allowed'] {
	if (typeof raw === 'string' && raw.trim() === '') return undefined;
	if (!hasExpression(raw)) return new Set(allowedNames(raw));
	try {
		const [first = [], ...others] = caller.values(raw, resolveAll).map(allowedNames);
		return new Set(first.filter((name) => others.every((names) => names.includes(name))));
	} catch {
		return new Set();
	}
}

export function readSettings(caller: Caller, onMissingFixed?: () => void): Settings {
	const { node } = caller;
	const { allowedTools = '', ...others } = withoutFixedInputs(node.parameters.options);
	const { defaults } = traitsOf(node);
	const allowed = readAllowed(caller, allowedTools);
	const rows = readRows(node, valuesFor(caller, onMissingFixed));
	try {
		const chosen = caller.value<CallOptions>('An option', omit(others, ['definitions']));
		return { options: { ...defaults, ...chosen }, allowed, rows };
	} catch (error) {
		return { options: defaults, allowed, rows: { ...rows, fault: { ...problemOf(error), node } } };
	}
}
