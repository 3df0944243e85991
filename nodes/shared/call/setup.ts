// What the pipeline needs to know of a tool.
import type {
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
		Pick<ValidateOptions, 'repair' | 'unknownFields'> {
	descriptionStyle?: 'compact' | 'xml' | 'atdf';
	language?: string;
	flagErrors?: boolean;
	/** A misconfigured tool is an error in the execution. */
	showsFaults?: boolean;
	/** In seconds. */
	timeout?: number;
}

export interface Named {
	name: string;
	options: CallOptions;
}

export interface ReadySetup extends Named {
	tool: Tool;
	/** The description as its author wrote it, if it is the whole of a text. */
	source?: unknown;
	fixedInputs?: JsonObject;
	/** Its runner answers by the deadline itself. Cut off, it could not hand a job over. */
	keepsTime?: boolean;
	problem?: undefined;
}

export interface BrokenSetup extends Named {
	problem: ErrorEnvelope;
	cause?: unknown;
}

export type Setup = ReadySetup | BrokenSetup;
