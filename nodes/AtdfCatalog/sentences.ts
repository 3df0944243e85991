// An export lacks the sentence that n8n writes for an app node, but a running n8n can write it again.
import { NodeHelpers, type IExecuteFunctions, type INodeParameters } from 'n8n-workflow';

import { isMadeByN8n, type Listed, type SavedNode } from '../../core';
import { internals } from '../shared/host/read/internals';

/** Undefined when this n8n does not have the node's type, or cannot read its parameters. */
function sentenceFor(context: IExecuteFunctions, node: SavedNode): string | undefined {
	try {
		const type = internals(context).workflow?.nodeTypes.getByNameAndVersion(
			node.type,
			node.typeVersion,
		);
		if (!type) return undefined;
		const { description } = type;
		const saved = node.parameters as INodeParameters;
		// The export leaves out a resource or an operation that is the default.
		const all = NodeHelpers.getNodeParameters(
			description.properties,
			saved,
			true,
			false,
			node,
			description,
		);
		return NodeHelpers.makeDescription(all ?? saved, description);
	} catch {
		return undefined;
	}
}

export function withOwnSentences(context: IExecuteFunctions, tools: Listed[]): Listed[] {
	return tools.map((listed) => {
		const { node, tool, summary } = listed;
		const isUnwritten = node && isMadeByN8n(node) && listed.description === summary;
		const description = isUnwritten && sentenceFor(context, node);
		return description
			? { ...listed, description, tool: tool && { ...tool, description } }
			: listed;
	});
}
