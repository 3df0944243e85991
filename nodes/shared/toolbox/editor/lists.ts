// The lists from which the rules form picks a tool and one of its inputs.
import {
	NodeOperationError,
	type ILoadOptionsFunctions,
	type INodeListSearchResult,
} from 'n8n-workflow';

import {
	asObject,
	isCallable,
	listTools,
	pickedName,
	pickOf,
	rowInputs,
	toolsPicked,
	traitsOf,
	uniqueRowNames,
	type Listed,
	type WorkflowNode,
} from '../../../../core';
import { editedWorkflow } from '../../host/read/edited-workflow';

type CheckedTool = Listed & { node: WorkflowNode };

const asList = (names: string[]): INodeListSearchResult => ({
	results: [...new Set(names)].map((name) => ({ name, value: name })),
});

/** n8n does not say which node asks, so these are the tools of the whole workflow. */
export async function savedTools(context: ILoadOptionsFunctions): Promise<CheckedTool[]> {
	const saved = await editedWorkflow(
		context,
		String(context.getCurrentNodeParameter('ownWorkflow') ?? ''),
	);
	if (!saved)
		throw new NodeOperationError(context.getNode(), 'Save the workflow first, or choose By Name');
	const { nodes, connections } = saved;
	return listTools({ nodes, connections }).filter((each): each is CheckedTool =>
		Boolean(each.node),
	);
}

const checkedTools = async (context: ILoadOptionsFunctions): Promise<CheckedTool[]> =>
	(await savedTools(context)).filter(
		(each) => each.toolbox && !each.isCompanion && isCallable(each),
	);

async function connectedTools(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	const { hasStrictRows } = traitsOf(this.getNode());
	const tools = await checkedTools(this);
	return {
		results: tools.map(({ name, node }) => ({
			name,
			value: hasStrictRows ? pickOf(node, name) : name,
		})),
	};
}

/** n8n has no button that empties a picker, so the list starts with an entry that does. */
const withEmpty = (name: string) =>
	async function (this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
		return { results: [{ name, value: '' }, ...(await connectedTools.call(this)).results] };
	};

/** The name of an input's row stays when rows are moved, so the list has that in every version. */
function inputNames({ tool, inputSchema, node }: CheckedTool): string[] {
	const names = new Set(Object.keys(asObject((tool?.inputSchema ?? inputSchema)?.properties)));
	const ofRows = uniqueRowNames(rowInputs(node), names);
	return [...names].map((name) => ofRows.get(name) ?? name);
}

async function inputsOfPicked(
	context: ILoadOptionsFunctions,
	picked: unknown,
): Promise<INodeListSearchResult> {
	const [tool] = toolsPicked(picked, await checkedTools(context));
	if (tool?.tool ?? tool?.inputSchema) return asList(inputNames(tool));
	const advice = pickedName(picked)
		? 'Choose By Name. Execute step shows the inputs of this tool.'
		: 'Choose a tool first';
	throw new NodeOperationError(context.getNode(), advice);
}

async function toolInputs(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	const picked = this.getCurrentNodeParameter('&tool') ?? this.getCurrentNodeParameter('testTool');
	return await inputsOfPicked(this, picked);
}

async function inputsToFix(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	const picked = this.getCurrentNodeParameter('&tool');
	if (pickedName(picked)) return await inputsOfPicked(this, picked);
	return asList((await checkedTools(this)).flatMap(inputNames));
}

/** The methods that the editor calls. ATDF MCP Server has them too. */
export const methods = {
	listSearch: {
		connectedTools,
		toolInputs,
		inputsToFix,
		toolsToTest: withEmpty('None'),
		toolsToFix: withEmpty('Every Tool'),
	},
};
