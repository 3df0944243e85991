// What a tool node offers, whichever way n8n asks for it.
import type { INode, ITaskMetadata } from 'n8n-workflow';
import type { z } from 'zod';

import type {
	Advertised,
	Effect,
	Envelope,
	ErrorEnvelope,
	JsonObject,
	ResultFields,
	ResultFile,
	Secrets,
	Tool,
	Unchosen,
	WriteOptions,
} from '../../../core';
import type { Caller } from './caller';
import type { CallOptions, Named, ReadySetup } from './setup';

export interface Listing {
	description: string;
	schema: z.ZodTypeAny;
	/** What `schema` was made from, if the tool has a description. It has the keywords that zod loses. */
	advertised?: Advertised;
	/** The schema with the inputs' own names, if it lists others. A Toolbox's rows use the own names. */
	ownSchema?: z.ZodTypeAny;
}

/** The format, size and deadline that a Toolbox sets for a tool that is connected to it. */
interface Limits extends WriteOptions {
	flagErrors?: boolean;
	/** The tool chooses these too, because only it has the result before it is cut. */
	resultFields?: ResultFields;
	/** The time by which the tool has to answer. */
	until?: number;
}

/** Whoever calls an offer: a trigger, an agent or a Toolbox. */
export interface CallHost {
	limits?: Limits;
	/** It passes the result's files on, so the envelope does not count them as omitted. */
	takesFiles?: boolean;
	/** It can hand a call to n8n's engine. */
	canDefer?: boolean;
}

export interface WrittenEnvelope {
	json: JsonObject;
	/** The envelope before it was cut and formatted. */
	envelope?: Envelope;
	/** For a test call: the envelope with all its fields. */
	unchosen?: () => Unchosen;
	files?: ResultFile[];
	/** What a log of this call has to hide. A call that reached no tool has none. */
	secrets?: Secrets;
	/** The node of the tool that was called. */
	origin?: INode;
	/** This key makes n8n set `isError` on an MCP result. Throwing would lose the envelope in queue mode. */
	flag?: { error: { message: string } };
	metadata?: ITaskMetadata;
	/** What the owner has to fix, to be shown as the run's error. */
	fault?: string;
}

export interface EngineStep {
	nodeName: string;
	toolName: string;
	input: JsonObject;
	/** The fields of the agent's item that the node is given: all but `without`, or else `only` these. */
	fields: { without: string[] } | { only: string[] };
	/** For a node of this package, which writes its own envelope. */
	limits?: Pick<CallOptions, 'errorFormat' | 'flagErrors' | 'maxBytes' | 'resultFields'>;
}

interface CheckedCall {
	setup: Pick<ReadySetup, 'name' | 'options' | 'tool' | 'inferredEffect'>;
	/** The arguments as they were sent and as they were repaired, for hiding the sensitive ones. */
	values: unknown[];
	repairs?: string[];
	startedAt: number;
}

/**
 * Under AI Agent 3 a Toolbox does not run a tool itself. It returns a request, n8n's engine runs the node, and
 * the Toolbox is run again with the response. The execution may pause in between, so all of this is JSON.
 */
export interface Deferred {
	named: Named;
	/** The review nodes that must approve the call, in order. */
	reviews: EngineStep[];
	step: EngineStep;
	/** This is missing when the node is one of this package's and checks the call itself. */
	checked?: CheckedCall;
}

export type DoneOrDeferred = WrittenEnvelope | { deferred: Deferred };

export interface Offer {
	name: string;
	/**
	 * On a tool that fetches jobs' results, the name of the tool that starts the jobs. Allowing that tool
	 * allows this one too.
	 */
	goesWith?: string;
	tool?: Tool;
	resultFields?: ResultFields;
	/** The node that does the work, if this offer is a Toolbox's. */
	origin?: INode;
	/** What every call is answered with, when the tool is broken. */
	problem?: ErrorEnvelope;
	/** It is broken only for this caller, who lacks a claim that a fixed input needs. */
	lacksClaim?: boolean;
	/** What the tool changes, if that is known. */
	effect?: Effect;
	listing(): Listing;
	/** MCP's annotations: those of the description, and those that say what the tool changes. */
	annotations?(): JsonObject;
	/** Calls the tool. It never throws: a failure is returned as an envelope too. */
	call(args: unknown, host?: CallHost): Promise<DoneOrDeferred>;
}

/** Calls an offer for a host that cannot hand the call to n8n's engine, and so always gets an envelope. */
export const callNow = async (
	offer: Pick<Offer, 'call'>,
	args: unknown,
	host?: CallHost,
): Promise<WrittenEnvelope> =>
	(await offer.call(args, { ...host, canDefer: false })) as WrittenEnvelope;

/**
 * Gives a node's tools. It never throws, because one tool node that throws fails its whole MCP server. When
 * `wanted` names a tool, the others may be left out.
 */
export type Offers = (caller: Caller, wanted?: string) => Offer[] | Promise<Offer[]>;
