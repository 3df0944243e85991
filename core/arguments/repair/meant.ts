// What an undeclared key may have been meant as. Passing over it would then run another call than was asked for.
import { getOwn, isList, type JsonObject } from '../../json';
import { hasType } from '../../schema/keywords';
import type { View } from '../../schema/view';
import { fold, isReversing } from '../../words';
import type { Place } from '../check/faults';
import { saysNothing } from '../keys/placeholders';
import { holdsInputs, nearDeclared, sharingWords, WRAPPER_NAME } from '../keys/undeclared';
import type { Walk } from './walk';

/** An object with undeclared keys. `union` also knows the keys of the other branches. */
export interface Holder {
	walk: Walk;
	view: View;
	union: View;
	object: JsonObject;
	/** What has been prepared of it so far. */
	result: JsonObject;
	at: Place;
}

const LONGEST_KEY = 200;
/** Where frameworks put arguments that they could not parse. */
const RAW_NAME =
	/^_*(raw|unparsed|invalid|malformed)_?(tool_?)?(arg(ument)?s|input|json|text)?$|^__arg\d$/i;

const isSent = ({ result }: Holder, name: string): boolean => getOwn(result, name) !== undefined;

/** The keys that the caller may set, and whether it has set none of them. */
export interface OpenInputs {
	declared: ReadonlySet<string>;
	isUntouched: boolean;
}

export function openInputsOf(holder: Holder): OpenInputs {
	const fixed = holder.at.parent ? {} : holder.walk.fixedInputs;
	const names = [...holder.union.known].filter((name) => !Object.hasOwn(fixed, name));
	const isUntouched = names.length > 0 && !names.some((name) => isSent(holder, name));
	return { declared: new Set(names), isUntouched };
}

/** Text that no repair reads, but that is plainly an attempt at the type: "1h", "yes". */
const ATTEMPTS: Record<string, RegExp> = {
	integer: /^\W*\d/,
	number: /^\W*\d/,
	boolean: /^(yes|no|y|n|on|off|0|1)$/i,
};

function isAttemptAt(types: readonly string[] | undefined, value: unknown): boolean {
	if (hasType(types, value)) return true;
	const text = typeof value === 'object' ? '' : String(value).slice(0, 100).trim();
	return types?.some((type) => ATTEMPTS[type]?.test(text)) ?? false;
}

/** The declared keys that share this key's words, were not sent, and could take its value. */
function vacancies(holder: Holder, key: string, isWanted: (name: string) => boolean): string[] {
	const { walk, view, object, at } = holder;
	if (key.length > LONGEST_KEY || saysNothing(object[key])) return [];
	const fits = (name: string): boolean => {
		const schema = view.properties.get(name) ?? true;
		// An attempt at an object is remembered with its place, which would be the wrong one here.
		const value =
			typeof object[key] === 'object'
				? object[key]
				: walk.attempt(schema, object[key], { parent: at, key }).value;
		return walk.graph
			.alternatives([schema])
			.some(({ types, branches }) => !branches && isAttemptAt(types, value));
	};
	return sharingWords(view, key).filter(
		(name) => !isSent(holder, name) && isWanted(name) && fits(name),
	);
}

/** Where a key belongs that is declared one level down, whether it was sent as `dry_run` or as `options.dry_run`. */
function misplaced({ walk, union }: Holder, key: string): string[] {
	const name = key.slice(key.indexOf('.') + 1);
	const holders = [...union.properties].filter(([, schema]) =>
		walk.graph.view(schema).known.has(name),
	);
	return holders.map(([holder]) => `${holder}: { ${name} }`);
}

export type Fate = 'allowed' | 'kept' | 'dropped' | 'refused';

/** The less becomes of a key, the weaker a likeness is enough to stop the call. */
export function meantNames(holder: Holder, key: string, fate: Fate): string[] {
	const { walk, view, union } = holder;
	const near = nearDeclared(union, key);
	if (fate === 'allowed') return near.filter((name) => !isSent(holder, name));
	if (near.length > 0) return near;

	const hasDefault = (name: string): boolean =>
		'default' in walk.graph.view(view.properties.get(name) ?? true).keywords;
	if (fate === 'kept') return vacancies(holder, key, hasDefault);
	const lower = fate === 'dropped' ? misplaced(holder, key) : [];
	if (lower.length > 0) return lower;
	// A required input that is missing has a fault of its own, which names this key.
	return vacancies(holder, key, (name) => !view.required.has(name));
}

const STARTS_AS_OBJECT = /^\s*"?\{/;

/** A list or an object in place of the arguments. A plain `raw` may be the caller's own key. */
function isUnreadContainer(view: View, key: string, value: object, fate: Fate): boolean {
	if (RAW_NAME.test(key)) return key.startsWith('_') || fate === 'dropped';
	if (isReversing(key)) return fate !== 'allowed' && holdsInputs(view, value);
	if (!WRAPPER_NAME.test(key) || fate === 'allowed' || fate === 'kept') return false;
	return isList(value) ? fate === 'dropped' : holdsInputs(view, value);
}

/** What stands in place of all arguments, and could not be read as them. */
export function isUnreadArguments(
	{ object, union, declared, isUntouched }: Holder & OpenInputs,
	key: string,
	fate: Fate,
): boolean {
	if (!isUntouched) return false;
	// JSON that was parsed as a form becomes one key.
	if (STARTS_AS_OBJECT.test(key) && key.includes(':')) return true;
	const text = object[key];
	if (text === null || saysNothing(text)) return false;
	if (typeof text === 'object') return isUnreadContainer(union, key, text, fate);
	if (typeof text !== 'string') return false;
	if (RAW_NAME.test(key)) return true;
	if (fate === 'allowed') return false;

	const head = text.slice(0, 1000);
	if (!STARTS_AS_OBJECT.test(head)) return fate === 'dropped' && WRAPPER_NAME.test(key);
	const labels = new Set(head.match(/\b[\w-]+(?=\\?["']?\s*[:=])/g)?.map(fold));
	return WRAPPER_NAME.test(key) || [...declared].some((name) => labels.has(fold(name)));
}
