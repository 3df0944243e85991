// n8n's tools describe their inputs in zod. Reading one takes no zod, only its `_def`.
import { ignoreOverride, zodToJsonSchema } from 'zod-to-json-schema';

import { DescriptionError, orError } from '../description/error';
import { parseDescription } from '../description/read/parse';
import type { Tool } from '../description/tool';
import { asObject, omit, type JsonObject } from '../json';

type Zod3 = Parameters<typeof zodToJsonSchema>[0];
interface Definition {
	jsonSchema?: unknown;
	description?: string;
	unknownKeys?: string;
	catchall?: { _def: { typeName: string } };
}

const OPEN = { type: 'object', properties: {}, additionalProperties: true };

/**
 * Whether a zod object silently drops undeclared keys. Its JSON Schema gets no `additionalProperties`,
 * so that the Unknown Fields option decides.
 */
const isSilentOnOtherKeys = ({ unknownKeys, catchall }: Definition): boolean =>
	unknownKeys === 'strip' && catchall?._def.typeName === 'ZodNever';

/** For a `$fromAI` of type `json`, n8n stores a ready JSON Schema in the zod definition. This reads it. */
function fromAiJson({ jsonSchema, description }: Definition): JsonObject | undefined {
	return jsonSchema ? { ...asObject(jsonSchema), description } : undefined;
}

export function jsonSchemaOf(schema: unknown): JsonObject {
	const { _zod, _def, toJSONSchema } = Object(schema) as JsonObject;
	if (_zod)
		return typeof toJSONSchema === 'function' ? asObject(toJSONSchema({ io: 'input' })) : OPEN;
	if (!_def) return asObject(schema ?? OPEN);
	const converted = zodToJsonSchema(schema as Zod3, {
		$refStrategy: 'none',
		override: (definition) => fromAiJson(definition as Definition) ?? ignoreOverride,
		postProcess: (json, definition) =>
			isSilentOnOtherKeys(definition as Definition)
				? omit(asObject(json), ['additionalProperties'])
				: json,
	});
	return omit(JSON.parse(JSON.stringify(converted)) as JsonObject, ['$schema']);
}

/**
 * What a tool node declares by itself: its inputs and its prose. A schema that cannot be read here,
 * such as one with a backreference, is left to the tool's own check.
 */
export function toolOfSchema(name: string, schema: unknown, description?: string): Tool {
	const read = (inputSchema: JsonObject): Tool =>
		parseDescription({ name, description, inputSchema });
	const tool = orError(() => read(jsonSchemaOf(schema)));
	return tool instanceof DescriptionError ? read(OPEN) : tool;
}
