// Reads the node's parameters. This never throws: one tool that did would take its whole server down.
import { UserError } from 'n8n-workflow';

import { asObject, nameInBrokenText, parseDescription, safeToolName } from '../../core';
import { selectedId } from '../shared/api';
import type { Caller } from '../shared/call/caller';
import type { BrokenSetup, CallOptions, ReadySetup } from '../shared/call/setup';
import { misconfiguredBy } from '../shared/errors';
import { checkFixedKeys, resolveFixedInputs } from './fixed-inputs';

interface Options extends CallOptions {
	toolName?: string;
	slowCalls?: 'report' | 'job' | 'pause';
	/** In minutes. */
	giveUpAfter?: number;
}

export interface WorkflowSetup extends ReadySetup {
	options: Options;
	workflowId: string;
}

function nameOf(caller: Caller, toolName: string): string {
	const given = toolName || caller.context.getNode().name;
	const name = safeToolName(given);
	if (name) return name;
	throw new UserError(
		`The name "${given}" has no Latin letter or digit, which clients need. Set the Tool Name option.`,
	);
}

/** A broken tool keeps its place in the list, under the name that it would have if that can be told. */
function nameOfBroken(caller: Caller, { toolName }: Options, source: unknown): string {
	const node = caller.context.getNode();
	const written = typeof source === 'string' ? nameInBrokenText(source) : undefined;
	const names = [toolName, written, node.name, `misconfigured_${node.id}`];
	return names.map((each) => safeToolName(String(each ?? ''))).find(Boolean) ?? '';
}

export function readSetup(
	caller: Caller,
	resolveFixed = resolveFixedInputs,
): WorkflowSetup | BrokenSetup {
	let options: Options = {};
	let source: unknown;
	let name: string | undefined;
	try {
		source = caller.parameter('Description', 'description', '');
		const { fixedInputs: fixed = '', ...others } = asObject(caller.raw('options', {}));
		options = caller.value('An option', others);
		const tool = parseDescription(source, { toolName: options.toolName || undefined });
		name = nameOf(caller, tool.name);
		const fixedInputs = caller.value('Fixed Inputs', fixed, resolveFixed);
		checkFixedKeys(tool, fixedInputs);
		const workflowId = selectedId(caller.parameter('Workflow', 'workflowId', ''));
		return { name, options, tool, source, fixedInputs, workflowId };
	} catch (cause) {
		name ??= nameOfBroken(caller, options, source);
		return { name, options, problem: misconfiguredBy(cause), cause };
	}
}
