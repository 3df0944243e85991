// The lists from which the rules form picks a tool and one of its inputs.
import {
	NodeOperationError,
	type ILoadOptionsFunctions,
	type INodeListSearchResult,
} from 'n8n-workflow';

import { asObject, isCallable, listTools, pickedName, type Listed } from '../../../../core';
import { editedWorkflow } from '../../host/read/edited-workflow';

const asList = (names: string[]): INodeListSearchResult => ({
	results: [...new Set(names)].map((name) => ({ name, value: name })),
});

/** n8n does not say which node asks, so these are the checked tools of the whole workflow. */
async function checkedTools(context: ILoadOptionsFunctions): Promise<Listed[]> {
	const saved = await editedWorkflow(
		context,
		String(context.getCurrentNodeParameter('ownWorkflow') ?? ''),
	);
	if (!saved)
		throw new NodeOperationError(context.getNode(), 'Save the workflow first, or choose By Name');
	const { nodes, connections } = saved;
	return listTools({ nodes, connections }).filter(
		(each) => each.toolbox && !each.isCompanion && isCallable(each),
	);
}

async function connectedTools(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	return asList((await checkedTools(this)).map(({ name }) => name));
}

async function toolInputs(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	const chosen = pickedName(
		this.getCurrentNodeParameter('&tool') ?? this.getCurrentNodeParameter('testTool'),
	);
	const listed = (await checkedTools(this)).find(({ name }) => name === chosen);
	const schema = listed?.tool?.inputSchema ?? listed?.inputSchema;
	if (schema) return asList(Object.keys(asObject(schema.properties)));
	const advice = chosen
		? 'Choose By Name. Execute step shows the inputs of this tool.'
		: 'Choose a tool first';
	throw new NodeOperationError(this.getNode(), advice);
}

/** The methods that the editor calls. ATDF MCP Server has them too. */
export const methods = { listSearch: { connectedTools, toolInputs } };
