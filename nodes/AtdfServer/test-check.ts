// "Execute step" waits for a call at the test URL. After it, the set-up is checked as a Toolbox's is.
import type { IExecuteFunctions } from 'n8n-workflow';

import { contentsOf } from '../shared/toolbox/contents';
import { checkNames } from '../shared/toolbox/editor/findings';
import { toolWarnings } from '../shared/toolbox/editor/tool-warnings';
import { readSettings } from '../shared/toolbox/settings';
import { Caller } from '../shared/call/caller';
import { warning } from '../shared/hints';

/** Throws for a rule or a fixed input that applies to nothing. `context` is that of the request. */
export async function checkSetUp(
	trigger: IExecuteFunctions,
	context: IExecuteFunctions,
): Promise<void> {
	const settings = readSettings(new Caller(context, 'listing'));
	const supplied = await contentsOf(context);
	checkNames(trigger, settings, supplied);
	trigger.addExecutionHints(
		...supplied.tools.flatMap((inner) => toolWarnings(inner, settings)).map(warning),
	);
}
