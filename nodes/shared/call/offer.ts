// What a tool node offers, whichever way n8n asks for it.
import type { ITaskMetadata } from 'n8n-workflow';

import type { Listing, Reply } from '../n8n/plain-tool';
import type { Caller } from './caller';

export interface Answer extends Reply {
	/** The execution log's link to the sub-execution. */
	metadata?: ITaskMetadata;
}

export interface Offer {
	/** As clients see it. */
	name: string;
	listing(): Listing;
	/** Never throws: every ending is an envelope. */
	call(args: unknown): Promise<Answer>;
}

/** Never throws: one tool node that did would take its whole server down. */
export type Offers = (caller: Caller) => Offer;
