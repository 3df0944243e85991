import type { IExecuteFunctions } from 'n8n-workflow';

import {
	audit,
	convertAll,
	describeListed,
	diff,
	draftNotes,
	isWorthActingOn,
	lint,
	listTools,
	noChanges,
	noFindings,
	noMatch,
	noTools,
	parseDescription,
	ranked,
	readContents,
	runsWorkflow,
	search,
	toolAsCalled,
	type Finding,
	type Listed,
	type Target,
} from '../../core';
import { selectedId } from '../shared/api';
import { reportFor } from './report';
import { withOwnSentences } from './sentences';
import {
	isVersion1,
	publishedFor,
	toolsFor,
	usesApi,
	workflowsFor,
	type Unreadable,
} from './sources';

export interface OperationOutput {
	results: object[];
	/** What to say when there are no results. */
	nothing: string;
	/** What was left out, where the results do not say so. */
	leftOut?: string[];
}

/** By the index of the first item that has the query. */
export type Queries = Map<number, { query: string; items: number[] }>;

/** Undefined for an item that was dealt with together with an earlier one. */
export type Operation = (
	context: IExecuteFunctions,
	index: number,
	queries: Queries,
) => Promise<OperationOutput | undefined> | OperationOutput;

const definition = (context: IExecuteFunctions, index: number): unknown =>
	context.getNodeParameter('definition', index);

const skippedAmong = (tools: Listed[]): string[] =>
	tools.flatMap(({ name, skipped }) => (skipped ? `${name}: ${skipped}` : []));

function parseStrictly(tools: Listed[]): object[] {
	return tools
		.filter(({ node, tool }) => !node || tool || runsWorkflow(node))
		.map(({ tool, error, description }) => {
			if (error) throw error;
			return tool ?? parseDescription(description);
		});
}

function parsed(listed: Listed): object {
	const { name, format, tool, skipped, error, fault } = listed;
	if (skipped) return { name, skipped };
	const read = tool ?? (format === 'unreadable' ? undefined : toolAsCalled(listed));
	return read ?? { name, error: fault ?? error?.message };
}

const asListItem = ({ name, message }: Unreadable): object => ({
	name,
	format: 'unreadable',
	description: '',
	error: message,
});

const asFinding = ({ name, message }: Unreadable): Finding & { workflow: string } => ({
	rule: 'unreadable-workflow',
	severity: 'error',
	workflow: name,
	message,
	fix: 'Export the workflow again, or leave this item out.',
});

export const OPERATIONS = {
	parse(context, index) {
		const nothing = noTools('parse');
		const source = definition(context, index);
		const toolName = context.getNodeParameter('options.toolName', index, '') as string;
		if (toolName) return { results: [parseDescription(source, { toolName })], nothing };
		const tools = listTools(source).filter(({ isCompanion }) => !isCompanion);
		if (!isVersion1(context)) return { results: tools.map(parsed), nothing };
		return { results: parseStrictly(tools), nothing, leftOut: skippedAmong(tools) };
	},
	lint: (context, index) => ({
		results: lint(definition(context, index)),
		nothing: noTools('lint'),
	}),
	async convert(context, index) {
		const target = context.getNodeParameter('target', index) as Target;
		const isPasted = isVersion1(context) || !usesApi(context);
		const contents = isPasted
			? readContents(definition(context, index))
			: await publishedFor(context, index);
		const tools = withOwnSentences(context, contents.tools);
		const workflowId = selectedId(context.getNodeParameter('subWorkflowId', index, ''));
		return {
			results: convertAll([{ ...contents, tools }], target, workflowId),
			nothing: noTools('convert'),
		};
	},
	async list(context, index) {
		const { tools, faults } = await toolsFor(context, [index]);
		const results = [
			...withOwnSentences(context, tools).map(describeListed),
			...faults.map(asListItem),
		];
		return { results, nothing: noTools('list') };
	},
	async search(context, index, queries) {
		const sharing = queries.get(index);
		if (!sharing) return undefined;
		const { tools, faults } = await toolsFor(context, sharing.items);
		const limit = context.getNodeParameter('maxResults', index) as number;
		const hits = search(tools, sharing.query, limit);
		return {
			results: hits.map(({ listed, score }) => ({ ...describeListed(listed), score })),
			nothing: noMatch(tools, sharing.query),
			leftOut: [
				...skippedAmong(tools),
				...faults.map(({ name, message }) => `${name}: ${message}`),
			],
		};
	},
	async audit(context, index) {
		const gathered = await workflowsFor(context, index);
		if (!gathered) return undefined;
		const { workflows, instance, tools, faults } = gathered;
		const findings = audit(workflows, { instance }).map((finding) => ({
			...finding,
			fix: [finding.fix, ...draftNotes([finding.workflow])].join('\n'),
			workflow: finding.workflow.name,
			workflow_id: finding.workflow.id,
		}));
		const withHints = context.getNodeParameter('options.showHints', index, false) === true;
		const hidesMinor = context.getNodeParameter('options.hideMinor', index, false) === true;
		const all = [...faults.map(asFinding), ...findings].filter(
			(finding) => !hidesMinor || finding.severity === 'hint' || isWorthActingOn(finding),
		);
		const results = isVersion1(context) ? all : ranked(all, withHints);
		const nothing = [noFindings(tools), ...draftNotes(workflows)].join(' ');
		return { results, nothing, leftOut: skippedAmong(tools) };
	},
	diff(context, index) {
		const before = listTools(context.getNodeParameter('before', index));
		const after = listTools(context.getNodeParameter('after', index));
		return {
			results: diff(before, after),
			nothing: noChanges(after),
			leftOut: skippedAmong(after),
		};
	},
	report: async (context, index) => ({ results: await reportFor(context, index), nothing: '' }),
} satisfies Record<string, Operation>;
