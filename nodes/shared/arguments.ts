// Where a call's arguments are in the item that reaches ATDF Validate.
import { fieldOf, isObject, omit, withoutQueryCopy, type JsonObject, type Tool } from '../../core';

export interface ArgumentsPlace {
	inputField?: string;
	/** The field that holds the description. */
	carrier?: string;
	isFromToolNode: boolean;
}

function withoutPath(json: JsonObject, path: string): JsonObject {
	if (Object.hasOwn(json, path)) return omit(json, [path]);
	const [key = '', ...rest] = path.split('.');
	const child = json[key];
	return isObject(child) ? { ...json, [key]: withoutPath(child, rest.join('.')) } : json;
}

/** Takes a call's arguments from an item, leaving out the field that holds the description. */
export function argumentsIn(tool: Tool, item: JsonObject, place: ArgumentsPlace): unknown {
	const { inputField, carrier, isFromToolNode } = place;
	const json = carrier === undefined ? item : withoutPath(item, carrier);
	return inputField ? fieldOf(json, inputField) : withoutQueryCopy(tool, json, isFromToolNode);
}
