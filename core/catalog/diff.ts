import { ruleText } from '../description/rule-text';
import type { Tool } from '../description/tool';
import { canonical, withoutUndefined } from '../json';
import { convertible } from './convert';
import { diffSchemas } from './diff-schema';
import type { Listed } from './list';

export interface Change {
	tool: string;
	change: 'added' | 'removed' | 'description' | 'input' | 'output' | 'rule' | 'unreadable';
	field?: string;
	/** A call or a reader that worked before may no longer work. */
	breaking: boolean;
	message: string;
}

type Difference = Omit<Change, 'tool'>;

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
} as const;

function wordingChanges(before: Tool, after: Tool): Difference[] {
	return (Object.keys(DESCRIBING) as Array<keyof typeof DESCRIBING>)
		.filter((key) => canonical(before[key]) !== canonical(after[key]))
		.map((key) => ({
			change: 'description',
			breaking: false,
			message: `${DESCRIBING[key]} is now ${JSON.stringify(after[key] ?? null)}`,
		}));
}

function ruleChanges(before: Tool, after: Tool): Difference[] {
	const rules = (tool: Tool): string[] =>
		tool.rules.map(
			(rule) => `rule "${ruleText(rule, () => false)}"${rule.code ? ` (${rule.code})` : ''}`,
		);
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
		...only(rules(after), rules(before), 'added', true),
		...only(rules(before), rules(after), 'removed', false),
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

function compareTools(was: Listed, is: Listed): Difference[] {
	const [before, after] = [was, is].map(convertible);
	if (!after)
		return [
			{
				change: 'unreadable',
				breaking: true,
				message: `the description cannot be read. ${is.error?.message ?? ''}`.trim(),
			},
		];
	if (!before)
		return [{ change: 'description', breaking: false, message: 'the description can now be read' }];
	return [
		...wordingChanges(before, after),
		...schemaChanges('input', before.inputSchema, after.inputSchema),
		...ruleChanges(before, after),
		...schemaChanges('output', before.outputSchema, after.outputSchema),
	];
}

/** Tools are paired by name. Two tools of one name, on two servers, are paired in their order. */
export function diff(before: Listed[], after: Listed[]): Change[] {
	const unpaired = new Set(after);
	const changes = before.flatMap((was): Change[] => {
		const namesakes = [...unpaired].filter(({ name }) => name === was.name);
		const is =
			namesakes.find(({ workflow }) => workflow?.name === was.workflow?.name) ?? namesakes[0];
		if (!is)
			return [
				{ tool: was.name, change: 'removed', breaking: true, message: 'the tool was removed' },
			];
		unpaired.delete(is);
		const isSameText =
			!is.tool && is.node && canonical(is.node.parameters) === canonical(was.node?.parameters);
		return isSameText
			? []
			: compareTools(was, is).map((difference) => ({ tool: was.name, ...difference }));
	});
	return [
		...changes,
		...[...unpaired].map(({ name }): Change => ({
			tool: name,
			change: 'added',
			breaking: false,
			message: 'the tool was added',
		})),
	];
}
