// Reads the node's parameters.
import {
	allowedNames,
	grantsFor,
	grantsIn,
	hasRole,
	omit,
	problemOf,
	readRows,
	traitsOf,
	type Grant,
	type Rows,
} from '../../../core';
import { resolveAll, type Caller } from '../call/caller';
import { valuesFor, withoutFixedInputs } from '../call/fixed-inputs';
import type { CallOptions } from '../call/setup';
import { internal } from '../host/read/internals';
import { hasExpression } from '../parameters';

export interface Settings {
	options: CallOptions;
	/** Undefined allows all. */
	allowed?: ReadonlySet<string>;
	/** On ATDF MCP Server, the rows of Who May Call that are for this caller. Undefined leaves no tool out. */
	grants?: Grant[];
	rows: Rows;
}

export const grantsOfServer = ({ node, context }: Caller): Grant[] =>
	grantsIn(node, Object.values(internal(context, 'workflow').nodes));

export function readGrants(caller: Caller): Settings['grants'] {
	if (!hasRole(caller.node, 'atdfServer')) return undefined;
	const [all, user] = [grantsOfServer(caller), caller.user];
	if (all.length > 0) return grantsFor(all, user);
	// Such a caller still loses the tools whose claim it lacks.
	return user && [{ role: '', may: 'all', tools: [] }];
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
	const limits = { allowed: readAllowed(caller, allowedTools), grants: readGrants(caller) };
	const rows = readRows(node, valuesFor(caller, onMissingFixed));
	try {
		const chosen = caller.value<CallOptions>('An option', omit(others, ['definitions']));
		return { options: { ...defaults, ...chosen }, ...limits, rows };
	} catch (error) {
		return {
			options: defaults,
			...limits,
			rows: { ...rows, fault: { ...problemOf(error), node } },
		};
	}
}
