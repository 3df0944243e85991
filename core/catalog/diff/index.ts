import type { Rule, Tool } from '../../description/tool';
import { ruleText } from '../../description/write/rule-text';
import { canonical, remember, withoutUndefined } from '../../json';
import { graphOf } from '../../schema/graph';
import { toolAsCalled, withoutFixed, type Listed } from '../listed';
import { ADDED, REMOVED, type Change, type Difference } from './change';
import { effectChanges } from './effect';
import { guardChanges, optionChanges, roleChanges } from './options';
import { withNamedTools } from './remote-servers';
import { resultFieldChanges } from './result-fields';
import { diffSchemas } from './schema';

const DESCRIBING = {
	description: 'description',
	whenToUse: 'when_to_use',
	version: 'version',
	deprecated: 'deprecated',
	annotations: 'annotations',
	prerequisites: 'prerequisites',
	localization: 'localization',
	sensitive: 'sensitive',
	tags: 'tags',
	outputs: 'outputs',
} as const;

function wordingChanges(before: Tool, after: Tool): Difference[] {
	return (Object.keys(DESCRIBING) as Array<keyof typeof DESCRIBING>)
		.filter((key) => key !== 'outputs' || (before.outputs && after.outputs))
		.filter((key) => canonical(before[key]) !== canonical(after[key]))
		.map((key) => ({
			change: 'description',
			breaking: false,
			message: `${DESCRIBING[key]} is now ${JSON.stringify(after[key] ?? null)}`,
		}));
}

function ruleChanges(before: Tool, after: Tool): Difference[] {
	const text = (rule: Rule): string => {
		const sorted = 'atLeastOneOf' in rule ? { atLeastOneOf: rule.atLeastOneOf.toSorted() } : rule;
		return `rule "${ruleText(sorted, () => false)}"${rule.code ? ` (${rule.code})` : ''}`;
	};
	const [old, now] = [before, after].map((tool) => tool.rules.map(text)) as [string[], string[]];
	const isHarmless = (rule: Rule): boolean => {
		if ('atLeastOneOf' in rule) return false;
		const stricter = ({ gte: 'gt', lte: 'lt' } as const)[rule.operator as 'gte' | 'lte'];
		const isNewInput = graphOf(before.inputSchema).input(rule.field) === undefined;
		return (
			isNewInput || (stricter !== undefined && old.includes(text({ ...rule, operator: stricter })))
		);
	};
	const synonyms = (tool: Tool): string[] =>
		Object.entries(tool.synonyms).flatMap(([input, values]) =>
			Object.entries(values).flatMap(([value, words]) =>
				words.map((word) => `synonym "${word}" for ${input} "${value}"`),
			),
		);
	const only = (these: string[], others: string[], verb: string, breaking: boolean): Difference[] =>
		these
			.filter((each) => !others.includes(each))
			.map((each) => ({ change: 'rule', breaking, message: `${each} ${verb}` }));
	return [
		...after.rules.flatMap((rule) => only([text(rule)], old, 'added', !isHarmless(rule))),
		...only(old, now, 'removed', false),
		...only(synonyms(after), synonyms(before), 'added', false),
		...only(synonyms(before), synonyms(after), 'removed', true),
	];
}

function schemaChanges(change: 'input' | 'output', before = {}, after = {}): Difference[] {
	return diffSchemas(before, after).map(({ field, message, narrows, widens }) =>
		withoutUndefined({
			change,
			field: field || undefined,
			breaking: (change === 'input' ? narrows : widens) ?? false,
			message: `${change} ${field ? `"${field}"` : 'schema'}: ${message}`,
		}),
	);
}

function hasSameSource(was: Listed, is: Listed): boolean {
	if (is.tool || was.tool || canonical(was.fixed ?? {}) !== canonical(is.fixed ?? {})) return false;
	if (is.error?.reason !== was.error?.reason) return false;
	const sourceOf = ({ node, description, inputSchema }: Listed): string =>
		canonical([node?.parameters, description, inputSchema]);
	return sourceOf(is) === sourceOf(was);
}

function compareTools(was: Listed, is: Listed): Difference[] {
	if (hasSameSource(was, is)) return [];
	const unreadable = (message: string): Difference[] => [
		{ change: 'unreadable', breaking: true, message: message.trim() },
	];
	if (is.skipped)
		return was.skipped ? [] : unreadable(`the tool can no longer be compared. ${is.skipped}`);
	const [before, after] = [was, is].map(
		(listed) => listed.tool ?? (listed.format === 'unreadable' ? undefined : toolAsCalled(listed)),
	);
	if (!after)
		return unreadable(`the description cannot be read. ${is.fault ?? is.error?.message ?? ''}`);
	if (!before)
		return [{ change: 'description', breaking: false, message: 'the description can now be read' }];
	const inputs = schemaChanges(
		'input',
		withoutFixed(before.inputSchema, was),
		withoutFixed(after.inputSchema, is),
	);
	// Without a Toolbox, a call has to get past the node's own schema before the ATDF counts.
	const [oldCall, newCall] = [was, is].map((each) =>
		each.toolbox ? undefined : toolAsCalled(each),
	);
	const mapped =
		oldCall && newCall ? schemaChanges('input', oldCall.inputSchema, newCall.inputSchema) : [];
	return [
		...wordingChanges(before, after),
		...inputs,
		...mapped.filter(
			(change) =>
				!inputs.some(
					({ field, breaking }) => field === change.field && breaking >= change.breaking,
				),
		),
		...ruleChanges(before, after),
		...schemaChanges('output', before.outputSchema, after.outputSchema),
	];
}

/** Tools are paired by name: first inside a workflow of the same name, and then in their order. */
function pair<T extends Listed>(before: T[], after: T[]): Map<T, T> {
	const pairs = new Map<T, T>();
	const keys = [
		({ name, workflow }: T): string => `${name}\n${workflow?.name}`,
		({ name }: T): string => name,
	];
	for (const keyOf of keys) {
		const paired = new Set(pairs.values());
		const waiting = new Map<string, T[]>();
		for (const is of after.filter((each) => !paired.has(each)))
			remember(waiting, keyOf(is), (): T[] => []).push(is);
		for (const was of before.filter((each) => !pairs.has(each))) {
			const is = waiting.get(keyOf(was))?.shift();
			if (is) pairs.set(was, is);
		}
	}
	return pairs;
}

/** Each change with the tool that it is about: the new one, unless it was removed. */
export function changesByTool<T extends Listed>(old: T[], now: T[]): Array<[T, Change]> {
	const [before, after] = withNamedTools(old, now);
	const pairs = pair(before, after);
	const paired = new Set(pairs.values());
	const about = (listed: T, differences: Difference[]): Array<[T, Change]> =>
		differences.map((difference) => [listed, { tool: listed.name, ...difference }]);
	return [
		...before.flatMap((was) => {
			const is = pairs.get(was);
			if (!is) return about(was, [REMOVED]);
			return about(is, [
				...compareTools(was, is),
				...effectChanges(was, is),
				...resultFieldChanges(was, is),
				...optionChanges(was, is),
				...guardChanges(was, is),
				...roleChanges(was, is),
			]);
		}),
		...after
			.filter((is) => !paired.has(is))
			.flatMap((is) => about(is, [ADDED, ...roleChanges(undefined, is)])),
	];
}

export function diff(before: Listed[], after: Listed[]): Change[] {
	return changesByTool(before, after).map(([, change]) => change);
}
