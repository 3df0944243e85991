// Behind a Toolbox, a description may be partial: what it leaves out stays as the node declares it.
import { remember } from '../json';
import { DescriptionError } from './error';
import type { Entry } from './read/catalog';
import type { NodeEntry } from './read/node-description';
import { parseDocument } from './read/parse';
import type { Tool } from './tool';

export type { Entry };

/**
 * The entries of a Toolbox's Definitions, for `layOver`. The same source gives the same list.
 * Throws a DescriptionError if the text as a whole cannot be read.
 */
export function descriptionsIn(definitions: unknown): Entry[] {
	return parseDocument(definitions, true).entries;
}

/** The node's text. Where that is the description itself, only the prose around it counts. */
function textOf(entry: Entry | NodeEntry, { description }: Tool): string {
	if (!('prose' in entry)) return description;
	return entry.prose || (description === entry.text ? '' : description);
}

const laid = new WeakMap<Entry['readOver'], WeakMap<Tool, Tool | DescriptionError>>();

/**
 * Lays an author's description over what its node declares, input by input and keyword by keyword.
 * It takes an entry and not a `Tool`, because a partial description cannot be read alone: its rules
 * may name inputs that only the node has.
 *
 * - An input's type, meaning, default and whether it is required stay the node's, unless the author
 *   wrote them. The other inputs stay too, and so does the tool's text.
 * - A complete description has a text, a type for each of its inputs, and every input that the node
 *   needs. Its inputs are checked exactly as written, and take only their wording from the node.
 * - An input that the node does not take is kept, so that `disagreements` reports it.
 *
 * Without `own`, as for a tool that takes one free text, the description has to stand alone.
 * Throws a DescriptionError with its line. The same entry and `own` give the same frozen tool.
 */
export function layOver(entry: Entry | NodeEntry, own?: Tool): Tool {
	const tool = own
		? remember(
				remember(laid, entry.readOver, () => new WeakMap()),
				own,
				() => entry.readOver({ inputSchema: own.inputSchema, description: textOf(entry, own) }),
			)
		: entry.tool;
	if (tool instanceof DescriptionError) throw tool;
	return tool;
}
