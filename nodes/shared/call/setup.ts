// What the pipeline needs to know of a tool.
import type { INode } from 'n8n-workflow';

import type {
	Effect,
	ErrorEnvelope,
	JsonObject,
	ResultOptions,
	Tool,
	ValidateOptions,
	WriteOptions,
} from '../../../core';

export interface CallOptions
	extends
		ResultOptions,
		Omit<WriteOptions, 'page'>,
		Pick<ValidateOptions, 'repair' | 'unknownFields' | 'blankIsUnset' | 'asksUser'> {
	descriptionStyle?: 'compact' | 'xml' | 'atdf';
	language?: string;
	flagErrors?: boolean;
	/** The items of an app node are data, whatever they look like. */
	trustsAppNodes?: boolean;
	/** Whether a call to a misconfigured tool also shows as an error in n8n's execution log. */
	showsFaults?: boolean;
	/** An input whose name clients refuse, such as `Full Name`, is listed under a safe one. */
	listsSafeNames?: boolean;
	/** In seconds. */
	timeout?: number;
}

export interface Named {
	name: string;
	options: CallOptions;
}

export interface ReadySetup extends Named {
	tool: Tool;
	/** The description as its author wrote it. It is unset for a form, or an entry of Definitions. */
	source?: unknown;
	fixedInputs?: JsonObject;
	/** Turns the valid arguments into what the runner gets. Without it, the runner gets them as they are. */
	toItem?: (input: JsonObject) => JsonObject;
	/** What does the work: a tool node behind a Toolbox, or a sub-workflow. It tells whether a repeat is safe. */
	node?: INode;
	workflowId?: string;
	/** What the tool's node is certain to do. It counts when the description declares no effect. */
	inferredEffect?: Effect;
	/**
	 * Whether the runner meets the deadline itself. The pipeline then does not cut it off, so that it can
	 * still return a job when the time is up.
	 */
	keepsTime?: boolean;
	problem?: undefined;
}

export interface BrokenSetup extends Named {
	problem: ErrorEnvelope;
	cause?: unknown;
}

export type Setup = ReadySetup | BrokenSetup;
