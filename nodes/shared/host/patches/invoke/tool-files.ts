// n8n drops the files of a node that is used as a tool without a word. HTTP Request leaves the model's
// own arguments in such an item, which would then pass for the result.
import type { IBinaryData, INode } from 'n8n-workflow';

import { canonical, isList } from '../../../../../core';
import { filesOf } from '../../../items';
import type { ToolContext } from '../../read/internals';
import { executedThrough } from './node-type';

export interface WatchedFiles {
	/** The files that the last try gave. */
	files?: IBinaryData[];
	/** Pass these to `askForTools` when asking the node for its tool. */
	fields: object;
}

/** Keeps the files that a tool node gives. If there are any, items that only echo its input are emptied. */
export function watchFiles(scope: ToolContext, { type }: INode): WatchedFiles {
	const fields = executedThrough(scope, type, async (context, execute) => {
		const outputs = await execute.call(context);
		const [items = []] = isList(outputs) ? outputs : [];
		watched.files = filesOf(items);
		if (watched.files.length === 0) return outputs;
		const sent = canonical(context.getInputData()[0]?.json);
		return [items.map(({ json }) => ({ json: canonical(json) === sent ? {} : json }))];
	});
	const watched: WatchedFiles = { fields };
	return watched;
}
