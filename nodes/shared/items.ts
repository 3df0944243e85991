import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

import { getOwn, isList, isObject, type JsonObject } from '../../core';

/** A field of an item by its name or its dotted path. */
export function fieldOf(json: JsonObject, path: string): unknown {
	if (Object.hasOwn(json, path)) return json[path];
	const step = (at: unknown, key: string): unknown =>
		isList(at) ? at[Number(key)] : isObject(at) ? getOwn(at, key) : undefined;
	return (path.match(/[^.[\]]+/g) ?? []).reduce(step, json);
}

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
