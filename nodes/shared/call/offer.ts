// What a tool node offers, whichever way n8n asks for it.
import type { ITaskMetadata } from 'n8n-workflow';
import type { z } from 'zod';

import type { ErrorEnvelope, JsonObject, Tool, WriteOptions } from '../../../core';
import type { Caller } from './caller';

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

/** An envelope in its final format, with what n8n needs beside it. */
export interface WrittenEnvelope {
	json: JsonObject;
	/** The key that makes n8n set `isError` on an MCP result. A throw would cost the JSON in queue mode. */
	flag?: { error: { message: string } };
	/** The execution log's link to the sub-execution. */
	metadata?: ITaskMetadata;
	/** What the owner has to fix, to be shown as the run's error. */
	fault?: string;
}

export interface Offer {
	/** As clients see it. */
	name: string;
	/** The tool that this one serves, and that it is allowed together with. */
	goesWith?: string;
	tool?: Tool;
	/** What every call is answered with, when the tool is broken. */
	problem?: ErrorEnvelope;
	listing(): Listing;
	/** Never throws: every ending is an envelope. */
	call(args: unknown, limits?: Limits): Promise<WrittenEnvelope>;
}

/**
 * Never throws: one tool node that did would take its whole server down.
 * With `wanted`, the other tools may be left out.
 */
export type Offers = (caller: Caller, wanted?: string) => Offer[] | Promise<Offer[]>;
