// Under AI Agent 3 a Toolbox does not run a tool itself. It returns a request, n8n's engine runs the node,
// and the Toolbox is run again with the response. The execution may pause in between, so all of this is JSON.
import type { JsonObject } from '../../../core';
import type { CallOptions, Named, ReadySetup } from './setup';

/** One node for the engine to run. */
export interface EngineStep {
	nodeName: string;
	toolName: string;
	input: JsonObject;
	/** The fields of the agent's item that the node is given: all but `without`, or else `only` these. */
	fields: { without: string[] } | { only: string[] };
	/** For a node of this package, which writes its own envelope. */
	limits?: Pick<CallOptions, 'errorFormat' | 'flagErrors' | 'maxBytes'>;
}

/** A call that has passed its checks, with what is needed to write its envelope later. */
export interface CheckedCall {
	setup: Pick<ReadySetup, 'name' | 'options' | 'tool' | 'inferredEffect'>;
	/** The arguments as they were sent and as they were repaired, for hiding the sensitive ones. */
	values: unknown[];
	repairs?: string[];
	startedAt: number;
}

/** A call that waits for the engine. */
export interface Deferred {
	named: Named;
	/** The review nodes that must approve the call, in order. */
	reviews: EngineStep[];
	step: EngineStep;
	/** This is missing when the node is one of this package's and checks the call itself. */
	checked?: CheckedCall;
}
