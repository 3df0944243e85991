// All that differs between the versions of this package's nodes. The nodes and the Catalog both read it.
import { shortType } from './roles';
import type { SavedNode } from './workflow';

/** What a version of a node does. A trait that is missing is off. */
export interface Traits {
	/** The values of the options that are not set. n8n stores no default, so a released one never changes. */
	defaults: Readonly<Record<string, string | number | boolean>>;
	/** ATDF Workflow Tool can be described in a form, and Execute step checks it. */
	hasForm?: boolean;
	/** A node that was never renamed offers its tool under the name of its sub-workflow. */
	isNamedAfterWorkflow?: boolean;
	/** Tool Name is a parameter, and not an option. */
	hasToolName?: boolean;
	/** The form and the Description both keep their values when Describe With is switched. */
	keepsForm?: boolean;
	/** A call is refused if the trigger drops any input, or if the input of a rule is gone. */
	needsEveryField?: boolean;
	/** An input that n8n named by its place, such as `parameters1_Value`, is listed under the name of its row. */
	namesInputsByRow?: boolean;
	/** Minimum and Maximum limit a text's value as a number. Its length has rules of its own. */
	boundsValues?: boolean;
	/** Rows are picked from lists and follow their node, and one that can check nothing refuses its tool. */
	hasStrictRows?: boolean;
	/** The server's record is flat, its execution has the tools' runs, and that fails if a call's work failed. */
	showsWork?: boolean;
	/** The server adds `structuredContent` only where an `outputSchema` asks for it, and flags no job that waits. */
	answersOnce?: boolean;
	/** ATDF Validate takes a trigger's null for an input that Call n8n Workflow Tool left out. */
	nullIsLeftOut?: boolean;
	/** The Catalog says so when it finds nothing, and goes on after an item that it cannot read. */
	reportsEachItem?: boolean;
}

const STRICT = { unknownFields: 'reject', maxBytes: 80_000, showsFaults: true };
/** 45,000 bytes of dense JSON stay under the 25,000 tokens at which some clients cut a result. */
const SHORT = { ...STRICT, maxBytes: 45_000 };
/** A Toolbox takes a blank text: n8n makes every `$fromAI` required, so models send "" for "none". */
const CAREFUL = { asksUser: true, blankIsUnset: true };

const FIRST: Traits = { defaults: {} };
const TOOL_2: Traits = { defaults: STRICT, hasForm: true, isNamedAfterWorkflow: true };
const TOOL_3: Traits = {
	defaults: SHORT,
	hasForm: true,
	hasToolName: true,
	keepsForm: true,
	needsEveryField: true,
};
const TOOL_4: Traits = {
	...TOOL_3,
	defaults: { ...SHORT, ...CAREFUL, listsSafeNames: true, nothingIsSuccess: 'afterReading' },
	boundsValues: true,
	hasStrictRows: true,
};
const TOOLBOX_1: Traits = { defaults: STRICT };
const TOOLBOX_2: Traits = { defaults: { ...SHORT, nothingIsSuccess: true, trustsAppNodes: true } };
const TOOLBOX_3: Traits = {
	defaults: { ...TOOLBOX_2.defaults, asksUser: true, listsSafeNames: true },
	namesInputsByRow: true,
	boundsValues: true,
	hasStrictRows: true,
};
const SERVER_2: Traits = { ...TOOLBOX_3, showsWork: true, answersOnce: true };

/** The versions of each node, from version 1 on. */
const VERSIONS = {
	atdfTool: [FIRST, TOOL_2, TOOL_3, TOOL_4],
	atdfToolbox: [TOOLBOX_1, TOOLBOX_2, TOOLBOX_3],
	atdfServer: [TOOLBOX_2, SERVER_2],
	atdfValidate: [FIRST, { defaults: CAREFUL, nullIsLeftOut: true }],
	atdfCatalog: [FIRST, { ...FIRST, reportsEachItem: true }],
} satisfies Record<string, Traits[]>;

const BY_TYPE = new Map<string, Traits[]>(Object.entries(VERSIONS));

export type Versioned = keyof typeof VERSIONS;

/** The traits of one of this package's nodes. n8n runs a version that it does not know as the newest. */
export function traitsOf({ type, typeVersion }: Pick<SavedNode, 'type' | 'typeVersion'>): Traits {
	const versions = BY_TYPE.get(shortType({ type })) ?? [];
	return versions[Math.floor(typeVersion) - 1] ?? versions.at(-1) ?? FIRST;
}

export const versionsOf = (
	type: Versioned,
	test: (traits: Traits) => unknown = () => true,
): number[] => VERSIONS[type].flatMap((traits, index) => (test(traits) ? index + 1 : []));

export const usesForm = (node: SavedNode): boolean =>
	traitsOf(node).hasForm === true && (node.parameters.describeWith ?? 'form') === 'form';
