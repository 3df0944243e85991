// Reads the node's parameters.
import { UserError } from 'n8n-workflow';

import {
	allowedNames,
	DescriptionError,
	descriptionsIn,
	orError,
	remember,
	RULE_PARAMETERS,
	rulesByTool,
	traitsOf,
	type Entry,
	type JsonObject,
	type ToolRules,
} from '../../../core';
import { resolveAll, type Caller } from '../call/caller';
import { readFixedInputs, withoutFixedInputs, type FixedInputs } from '../call/fixed-inputs';
import type { CallOptions } from '../call/setup';
import { hasExpression } from '../parameters';

/** The parameters of a Toolbox or of ATDF MCP Server, as they are for one caller. */
export interface Settings {
	options: CallOptions;
	/** Undefined allows all. */
	allowed?: ReadonlySet<string>;
	definitions: ReadonlyMap<string, Entry[]>;
	rules: ReadonlyMap<string, ToolRules>;
	/** Undefined when no input is fixed. */
	fixed?: FixedInputs;
	/** What keeps every tool from being called: without its definitions, a tool would run unchecked. */
	fault?: unknown;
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

const byName = new WeakMap<Entry[], Map<string, Entry[]>>();

function readDefinitions(source: unknown): Settings['definitions'] {
	const entries = orError(() => descriptionsIn(source));
	if (entries instanceof DescriptionError)
		throw new UserError(`The Toolbox's Definitions option cannot be read. ${entries.message}`);
	if (entries.some(({ name }) => name === ''))
		throw new UserError(
			"Each description in the Definitions option needs its tool's name as tool_id.",
		);
	return remember(byName, entries, () => {
		const groups = new Map<string, Entry[]>();
		for (const entry of entries) remember(groups, entry.name, (): Entry[] => []).push(entry);
		return groups;
	});
}

function readRules(caller: Caller): Settings['rules'] {
	const raw = Object.fromEntries(RULE_PARAMETERS.map((name) => [name, caller.raw(name, {})]));
	return rulesByTool(caller.value<JsonObject>('A rule', raw));
}

/** Reads the node's parameters for this caller. Execute step has none, and passes `onMissingFixed`. */
export function readSettings(caller: Caller, onMissingFixed?: () => void): Settings {
	const options = caller.raw('options', {});
	const { allowedTools = '', definitions = '', ...others } = withoutFixedInputs(options);
	const { defaults } = traitsOf(caller.node);
	const settings: Settings = {
		options: defaults,
		allowed: readAllowed(caller, allowedTools),
		definitions: new Map(),
		rules: new Map(),
	};
	try {
		settings.options = { ...defaults, ...caller.value<CallOptions>('An option', others) };
		if (definitions !== '')
			settings.definitions = readDefinitions(caller.value('Definitions', definitions));
		settings.rules = readRules(caller);
		const fixed = readFixedInputs(caller, options, onMissingFixed);
		if (fixed.names.length > 0) settings.fixed = fixed;
	} catch (fault) {
		settings.fault = fault;
	}
	return settings;
}
