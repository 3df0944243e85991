import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

/** `core` knows only that its objects are JSON. */
export function asItemJson(value: object): IDataObject {
	return value as IDataObject;
}

/** The output for an input item: new JSON, with the item's files and a link back to it. */
export function itemFrom(
	{ binary }: INodeExecutionData,
	index: number,
	json: object,
): INodeExecutionData {
	return { json: asItemJson(json), ...(binary && { binary }), pairedItem: { item: index } };
}
