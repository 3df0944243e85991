// What the advice for a broken keyword is made from, and what it consists of.
import type { JsonObject } from '../../json';
import { View } from '../../schema/view';
import type { Expected } from './expected';

export interface Broken {
	value: unknown;
	view: View;
	/** The types that the schema takes, including those of a union's branches. */
	types: string[];
	/** What the items may be, if it is a list. */
	items: View[];
	params: JsonObject;
	expected: Expected;
	timeZone?: string;
}

export interface Advice {
	solution: string;
	/** A value to suggest. It is shown only if the input's whole schema accepts it. */
	candidate?: unknown;
}
