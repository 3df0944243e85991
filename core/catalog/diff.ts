import { ruleText } from '../description/write/rule-text';
import type { Rule, Tool } from '../description/tool';
import { asObject, canonical, withoutUndefined } from '../json';
import { graphOf } from '../schema/graph';
import { toolAsCalled } from './convert';
import { diffSchemas } from './diff-schema';
import type { Listed } from './list';

export interface Change {
	tool: string;
	change:
		'added' | 'removed' | 'description' | 'input' | 'output' | 'rule' | 'option' | 'unreadable';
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

/** Options of ATDF Workflow Tool, each with its default and the values that take nothing away from a caller. */
const OPTIONS: Record<string, [fallback: unknown, lenient: unknown[]]> = {
	repair: [true, [true]],
	unknownFields: ['drop', ['drop', 'keep']],
	errorFormat: ['standard', []],
	resultShape: ['auto', []],
};

function optionChanges(was: Listed, is: Listed): Difference[] {
	return Object.entries(OPTIONS).flatMap(([name, [fallback, lenient]]): Difference[] => {
		const [before, after] = [was, is].map(
			({ node }) => asObject(node?.parameters.options)[name] ?? fallback,
		);
		return before === after
			? []
			: [
					{
						change: 'option',
						breaking: !lenient.includes(after),
						message: `the option ${name} is now ${JSON.stringify(after)}`,
					},
				];
	});
}

function compareTools(was: Listed, is: Listed): Difference[] {
	const [before, after] = [was, is].map(
		(listed) => listed.tool ?? (listed.format === 'unreadable' ? undefined : toolAsCalled(listed)),
	);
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
	const inputs = schemaChanges('input', before.inputSchema, after.inputSchema);
	// Behind Call n8n Workflow Tool, a call has to get past `$fromAI` before the ATDF counts.
	const [oldCall, newCall] = [was, is].map(toolAsCalled);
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
		...optionChanges(was, is),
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
