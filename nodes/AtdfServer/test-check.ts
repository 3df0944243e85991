// "Execute step" waits for a call at the test URL. After it, the set-up is checked as a Toolbox's is.
import type { IExecuteFunctions } from 'n8n-workflow';

import { Caller } from '../shared/call/caller';
import { contentsOf } from '../shared/toolbox/contents';
import { showProblems } from '../shared/toolbox/editor/findings';
import { readSettings } from '../shared/toolbox/settings';

/** `context` is that of the request. */
export async function checkSetUp(
	trigger: IExecuteFunctions,
	context: IExecuteFunctions,
): Promise<void> {
	showProblems(
		trigger,
		context,
		readSettings(new Caller(context, 'listing')),
		await contentsOf(context),
	);
}
