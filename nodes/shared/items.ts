import type { IBinaryData, IDataObject, INodeExecutionData } from 'n8n-workflow';

/** Casts an object from `core`, which does not import n8n's types, to the type of an item's JSON. */
export function asItemJson(value: object): IDataObject {
	return value as IDataObject;
}

export function itemFrom(
	{ binary }: INodeExecutionData,
	index: number,
	json: object,
): INodeExecutionData {
	return { json: asItemJson(json), ...(binary && { binary }), pairedItem: { item: index } };
}

export const filesOf = (items: INodeExecutionData[]): IBinaryData[] =>
	items.flatMap(({ binary = {} }) => Object.values(binary));
