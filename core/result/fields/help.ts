// What a test call tells the owner, who has to choose the fields.
import type { ResultFields } from '../../description/result-fields';
import type { Envelope } from '../../envelope/envelope';
import { canonical, isList, isObject } from '../../json';
import { Chooser, isRows } from './choose';

/** An envelope before any field was taken out, and the choices that were then applied to it. */
export interface Unchosen {
	envelope: Envelope;
	choices: ResultFields[];
}

const DEEPEST = 5;

/** The paths of the fields that the items in `data` have. */
export function pathsOfData(data: unknown): string[] {
	const paths = new Set<string>();
	const visit = (value: unknown, steps: string[]): void => {
		const isOpen = steps.length < DEEPEST && isObject(value);
		if (isList(value) && value.length > 0) value.forEach((each) => visit(each, steps));
		else if (isOpen && steps.length === 0 && isRows(value)) visit(value.items, steps);
		else if (isOpen) Object.entries(value).forEach(([key, each]) => visit(each, [...steps, key]));
		else if (steps.length > 0) paths.add(steps.join('.'));
	};
	visit(data, []);
	return [...paths];
}

/** The paths that match no field of `data`: hiding one of them alone changes nothing. */
export function unmatchedPaths(data: unknown, choices: ResultFields[]): string[] {
	const without = (hide: string[]): string => canonical(new Chooser({ hide }).item(data));
	const all = without([]);
	const paths = new Set(choices.flatMap(({ keep = [], hide = [] }) => [...keep, ...hide]));
	return [...paths].filter((path) => without([path]) === all);
}
