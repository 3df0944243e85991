// Tests for what an undeclared key is: a wrapper around the arguments, or a misspelt input.
import type { Tool } from '../../description/tool';
import { canonical, isObject, remember, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { View } from '../../schema/view';
import { exactJson } from '../../values/exact';
import { fold, isSlip, splitWords } from '../../words';
import { AGENT_KEYS } from './added-keys';
import { meansUnset } from './placeholders';

/** The one declared key that differs from `key` only in style, such as `dry_run` for `dryRun`. */
export function declaredSpelling(view: View, key: string): string | undefined {
	const names = view.knownByFold.get(fold(key));
	return names?.length === 1 ? names[0] : undefined;
}

export function nearDeclared(view: View, key: string): string[] {
	const folded = fold(key);
	const near: string[] = [];
	for (const [known, names] of view.knownByFold) if (isSlip(folded, known)) near.push(...names);
	return near;
}

const stems = (name: string): string[] => splitWords(name).map((word) => word.replace(/s$/, ''));

const declaredStems = new WeakMap<View, Array<[name: string, stems: string[]]>>();

/** The declared keys that have all the words of `key`, or the reverse: `hours_back` for `hours`. */
export function sharingWords(view: View, key: string): string[] {
	const declared = remember(declaredStems, view, () =>
		[...view.properties.keys()].map((name): [string, string[]] => [name, stems(name)]),
	);
	const sent = stems(key);
	const isIn = (some: string[], all: string[]): boolean =>
		some.length > 0 && some.every((word) => all.includes(word));
	return declared
		.filter(([, words]) => isIn(sent, words) || isIn(words, sent))
		.map(([name]) => name);
}

/** Keys that models wrap their arguments in, as in `{ "params": { … } }`. */
export const WRAPPER_NAME =
	/^(value|data|inputs?|params|parameters|(kw)?arg(ument)?s|properties|payload|json)$/;

export function areSame(a: unknown, b: unknown): boolean {
	return a === b || canonical(a) === canonical(b);
}

export const holdsInputs = (view: View, value: unknown): value is JsonObject =>
	isObject(value) && Object.keys(value).some((key) => nearDeclared(view, key).length > 0);

/** The arguments inside `{ "params": { … } }`, when that undeclared key is all there is. */
export function findWrapper(
	view: View,
	args: JsonObject,
): { key: string; inner: JsonObject } | undefined {
	let lone: string | undefined;
	for (const key of Object.keys(args)) {
		if (view.known.has(key) ? meansUnset(args[key]) : AGENT_KEYS.has(key)) continue;
		if (lone !== undefined || view.known.has(key)) return undefined;
		lone = key;
	}
	if (lone === undefined || nearDeclared(view, lone).length > 0) return undefined;
	const content = args[lone];
	const inner = typeof content === 'string' ? exactJson(content) : content;
	return holdsInputs(view, inner) ? { key: lone, inner } : undefined;
}

/** Every request asks for the inputs of all tools, which would push the compiled schemas out of their cache. */
const inputNames = new WeakMap<JsonObject, Set<string>>();

/**
 * The names of a tool's inputs, including those declared in a union's branch or under a condition.
 */
export function declaredInputs({ inputSchema }: Tool): ReadonlySet<string> {
	return remember(inputNames, inputSchema, () => graphOf(inputSchema).view(inputSchema).known);
}
