import type { Effect } from '../../description/effect';
import type { JsonObject } from '../../json';
import type { TextResult } from '../../result/tool-text';
import type { Inputs } from '../inputs/input';
import type { SavedNode } from '../model/workflow';

/** Lets one entry, such as `GitHub_*`, stand for the tools of a remote MCP server, which no export lists. */
export interface Wildcard {
	/** It stands for all tools whose names start like this. */
	prefix?: string;
	/** Those of them that the node leaves out. */
	except?: string[];
}

export interface NodeTool extends Inputs, Wildcard {
	name: string;
	/** The Description parameter, if the node has one and n8n uses it. */
	written?: unknown;
	/** What the tool does, where nobody wrote that. */
	summary?: string;
	/** Picks the tool from a catalog in the Description. */
	toolName?: string;
	/** A tool of this package that serves the others, such as `call_tool`. */
	isCompanion?: boolean;
}

/** How the Toolbox runs a tool. `nodes/shared/toolbox/run/runners.ts` has an entry for each way. */
export type WayToRun = 'invoke' | 'node' | 'remote' | 'subAgent' | 'subWorkflow';

export interface ToolKind {
	type: RegExp;
	/** Whether a node of this type has this kind. A vector store, for example, is a tool in only one mode. */
	when?(node: SavedNode): boolean;
	/** The name of its one tool. Without it, that is the node's name. */
	name?(node: SavedNode): string;
	/** What its one tool is, as far as the node's parameters tell. */
	describe?(node: SavedNode): Omit<NodeTool, 'name'>;
	/** In place of `name` and `describe`, for a node that has any number of tools. */
	tools?(node: SavedNode): NodeTool[];
	/** The names of those tools, where `tools` is slow. A Toolbox asks for them on every request. */
	names?(node: SavedNode): string[];
	/** Other names under which a Toolbox's Definitions may describe the tool with this name. */
	aliases?(node: SavedNode, name: string): string[];
	/** How the Toolbox runs the tool. By default it calls the tool's `invoke`. */
	runs?: WayToRun;
	/** Reads what `invoke` gave. Without it, that is read as text. */
	read?(given: unknown): TextResult;
	/** Whether this version of the node would lose a failure or a pause if n8n's engine ran it. */
	needsInvoke?(node: SavedNode): boolean;
	/** Its items are data, whatever they look like, because the node throws when it fails. */
	givesRows?: true;
	/** The error that one of its items stands for, where the node passes a failure on without any sign of one. */
	errorIn?(item: JsonObject, node: SavedNode): string | undefined;
	/** What a call changes, where that is certain. Undefined is unknown, which counts as a write. */
	effect?(node: SavedNode): Effect | undefined;
	/** Whether the node pauses the execution until a person answers. */
	waits?(node: SavedNode): boolean;
	/** Whether the tools that are connected to it reach the model under their own names. */
	passesToolsOn?(node: SavedNode): boolean;
	/** Its `workflowId` parameter names a sub-workflow. */
	callsWorkflow?: true;
	/** It takes any text, so the audit does not ask for a Toolbox to check its calls. */
	takesAnyText?: true;
}
