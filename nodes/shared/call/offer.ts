// What a tool node offers, whichever way n8n asks for it.
import type { ITaskMetadata } from 'n8n-workflow';

import type { ErrorEnvelope, Tool } from '../../../core';
import type { Limits, Listing, WrittenEnvelope } from './atdf-tool';
import type { Caller } from './caller';

export interface LoggedEnvelope extends WrittenEnvelope {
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
	call(args: unknown, limits?: Limits): Promise<LoggedEnvelope>;
}

/**
 * Never throws: one tool node that did would take its whole server down.
 * With `wanted`, the other tools may be left out.
 */
export type Offers = (caller: Caller, wanted?: string) => Offer[] | Promise<Offer[]>;
