// n8n takes any object with a name, a schema and `invoke` for a tool. A LangChain tool would refuse bad
// arguments itself, with an error that is no envelope.
import type { z } from 'zod';

import type { JsonObject } from '../../../core';
import { historyMetadata } from './agent-history';

export interface Listing {
	description: string;
	schema: z.ZodTypeAny;
}

export interface PlainTool extends Listing {
	name: string;
	metadata: object;
	invoke(args: unknown, config?: unknown): Promise<JsonObject | string>;
}

export interface Reply {
	json: JsonObject;
	flag?: ErrorFlag;
}

interface ErrorFlag {
	error: { message: string };
}

/** The key that makes n8n set `isError` on an MCP result. A throw would cost the JSON in queue mode. */
export function errorFlag(code: string): ErrorFlag {
	return { error: { message: code } };
}

export function plainTool(
	name: string,
	listing: Listing,
	call: (args: unknown) => Promise<Reply>,
): PlainTool {
	const { shape = {} } = listing.schema as Partial<z.AnyZodObject>;
	return {
		name,
		...listing,
		metadata: historyMetadata(() => 'tool' in shape),
		async invoke(args, config) {
			const { json, flag } = await call(args);
			// AI Agent 2 passes a config, and takes nothing but text.
			return config === undefined ? { ...json, ...flag } : JSON.stringify(json);
		},
	};
}
