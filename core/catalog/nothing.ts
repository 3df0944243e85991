// An empty output looks like a run that did not work, so the command and the node say it in words.
import { isObject, type JsonObject } from '../json';
import { clip, count } from '../words';
import type { Workflow } from '../workflow/model/workflow';
import type { Listed } from './listed';

const checkedAmong = (tools: Listed[]): number =>
	tools.filter(({ skipped, isCompanion }) => !skipped && !isCompanion).length;

export const noTools = (verb: string): string =>
	`There is no tool to ${verb}. Archived workflows and disabled or unconnected nodes are left out.`;

export function noFindings(tools: Listed[]): string {
	const amount = checkedAmong(tools);
	return amount === 0 ? noTools('audit') : `Nothing to fix in ${count(amount, 'tool')}.`;
}

export function noChanges(tools: Listed[]): string {
	const amount = checkedAmong(tools);
	return amount === 0 ? noTools('compare') : `Nothing has changed in ${count(amount, 'tool')}.`;
}

export function noMatch(tools: Listed[], query: string): string {
	if (tools.length === 0) return noTools('search');
	return `No tool matches "${clip(query, 100)}". Try other words.`;
}

/** The item that carries one of these messages in place of an empty output. */
export const nothingItem = (message: string): JsonObject => ({ nothing_found: true, message });

export const isNothingItem = (source: unknown): boolean =>
	isObject(source) && source.nothing_found === true;

/** Says which workflows were read as published though their drafts differ, so that a mend there is not seen. */
export const draftNotes = (workflows: Workflow[]): string[] =>
	[...new Set(workflows)]
		.filter(({ hasOtherDraft }) => hasOtherDraft)
		.map(
			({ name }) =>
				`The published version of "${name}" was read, and its draft differs. Publish it to have your changes checked.`,
		);
