// Decides what an undeclared key is: n8n's own, a wrapper, another spelling, a slip or a stranger.
import type { Tool } from '../description/tool';
import { canonical, isObject, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import type { View } from '../schema/view';
import { fold, isSlip } from '../words';
import { exactJson } from './exact';
import { hasQueryCopy } from './query-copy';
import { meansUnset } from './placeholders';

const ADDED_BY_N8N = new Set(['toolCallId', 'sessionId', 'action', 'chatInput']);

export function isAddedByN8n(key: string, args: JsonObject): boolean {
	return ADDED_BY_N8N.has(key) || (key === 'query' && hasQueryCopy(args));
}

/** The declared key that this is another style of, if there is exactly one. */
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

export function areSame(a: unknown, b: unknown): boolean {
	return a === b || canonical(a) === canonical(b);
}

/** The arguments inside `{ "params": { … } }`, when that undeclared key is all there is. */
export function findWrapper(
	view: View,
	args: JsonObject,
): { key: string; inner: JsonObject } | undefined {
	let lone: string | undefined;
	for (const key of Object.keys(args)) {
		if (view.known.has(key) ? meansUnset(args[key]) : ADDED_BY_N8N.has(key)) continue;
		if (lone !== undefined || view.known.has(key)) return undefined;
		lone = key;
	}
	if (lone === undefined || nearDeclared(view, lone).length > 0) return undefined;
	const content = args[lone];
	const inner = typeof content === 'string' ? exactJson(content) : content;
	if (!isObject(inner)) return undefined;
	const holdsArguments = Object.keys(inner).some((key) => nearDeclared(view, key).length > 0);
	return holdsArguments ? { key: lone, inner } : undefined;
}

export function declaredInputs({ inputSchema }: Tool): ReadonlySet<string> {
	return graphOf(inputSchema).view(inputSchema).known;
}
