// n8n takes any object with a name, a schema and `invoke` for a tool. A LangChain tool would refuse bad
// arguments itself, with an error that is no envelope.
import type { z } from 'zod';

import type { ErrorEnvelope, JsonObject, Tool, WriteOptions } from '../../../core';
import { historyMetadata } from '../host/patches/agent-history';

export interface Listing {
	description: string;
	schema: z.ZodTypeAny;
}

/** How a Toolbox wants the answer of a tool behind it. */
export interface Limits extends WriteOptions {
	flagErrors?: boolean;
	/** The time by which the tool has to answer. */
	until?: number;
}

export interface AtdfHostTool extends Listing {
	name: string;
	goesWith?: string;
	tool?: Tool;
	problem?: ErrorEnvelope;
	/** For a Toolbox. n8n itself calls `invoke`. */
	call(args: unknown, limits?: Limits): Promise<WrittenEnvelope>;
	isAtdf: true;
	metadata: object;
	invoke(args: unknown, config?: unknown): Promise<JsonObject | string>;
}

export interface WrittenEnvelope {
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

export function isAtdfTool(tool: object): tool is AtdfHostTool {
	return 'isAtdf' in tool;
}

export function atdfHostTool(
	{ name, goesWith, tool, problem }: Pick<AtdfHostTool, 'name' | 'goesWith' | 'tool' | 'problem'>,
	listing: Listing,
	call: AtdfHostTool['call'],
): AtdfHostTool {
	return {
		name,
		goesWith,
		tool,
		problem,
		isAtdf: true,
		call,
		...listing,
		metadata: historyMetadata(
			() => 'tool' in ((listing.schema as Partial<z.AnyZodObject> | undefined)?.shape ?? {}),
		),
		async invoke(args, config) {
			const { json, flag } = await call(args);
			// AI Agent 2 passes a config, and takes nothing but text.
			return config === undefined ? { ...json, ...flag } : JSON.stringify(json);
		},
	};
}
