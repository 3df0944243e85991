// Finds the input that an undeclared key was probably meant for. Such a call is refused, because
// ignoring the key would run the tool without a value that the model meant to send.
import { getOwn, isList, type JsonObject } from '../../json';
import { hasType } from '../../schema/keywords';
import { View } from '../../schema/view';
import { fold, isReversing } from '../../words';
import type { Place } from '../check/faults';
import { saysNothing } from '../keys/placeholders';
import { holdsInputs, nearDeclared, sharingWords, WRAPPER_NAME } from '../keys/undeclared';
import type { Walk } from './walk';

/**
 * An object that has undeclared keys. `view` is its schema, and `union` is the union that `view` is
 * a branch of, or else `view` again.
 */
export interface Holder {
	walk: Walk;
	view: View;
	union: View;
	object: JsonObject;
	/** The repaired copy of `object`, as far as it has been built. */
	result: JsonObject;
	at: Place;
}

const LONGEST_KEY = 200;
/**
 * Keys under which frameworks put arguments that they could not parse, such as `__arg1` or
 * `raw_input`.
 */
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

/**
 * Text that cannot be repaired but was clearly meant as this type: "1h" as a number, "yes" as a
 * boolean.
 */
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
		// Objects skip `attempt`, which would cache their faults under this undeclared key's path.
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

/**
 * Finds a key that is declared one level down. Both `dry_run` and `options.dry_run` give `options:
 * { dry_run }`.
 */
function misplaced({ walk, union }: Holder, key: string): string[] {
	const name = key.slice(key.indexOf('.') + 1);
	const holders = [...union.properties].filter(([, schema]) =>
		walk.graph.view(schema).known.has(name),
	);
	return holders.map(([holder]) => `${holder}: { ${name} }`);
}

/**
 * What happens to an undeclared key. It is `allowed` by the schema itself, but `kept` by the
 * `unknownFields` option.
 */
export type Fate = 'allowed' | 'kept' | 'dropped' | 'refused';

/**
 * The inputs that an undeclared key was probably meant for. The test is looser when the key would
 * be dropped, because its value would be lost unseen, and strictest when the schema allows any key.
 */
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
	// Required inputs are skipped: a missing one gets its own fault, which mentions this key.
	return vacancies(holder, key, (name) => !view.required.has(name));
}

const STARTS_AS_OBJECT = /^\s*"?\{/;

/**
 * Whether the list or object under `key` holds the arguments themselves. A key such as `raw`,
 * without a leading underscore, may be a real argument, so it counts only if it would be dropped.
 */
function isUnreadContainer(view: View, key: string, value: object, fate: Fate): boolean {
	if (RAW_NAME.test(key)) return key.startsWith('_') || fate === 'dropped';
	if (isReversing(key)) return fate !== 'allowed' && holdsInputs(view, value);
	if (!WRAPPER_NAME.test(key) || fate === 'allowed' || fate === 'kept') return false;
	return isList(value) ? fate === 'dropped' : holdsInputs(view, value);
}

/**
 * Whether an undeclared key holds all the arguments in a form that could not be read, such as
 * broken JSON under `input`. This applies only if no declared input was sent.
 */
export function isUnreadArguments(
	{ object, union, declared, isUntouched }: Holder & OpenInputs,
	key: string,
	fate: Fate,
): boolean {
	if (!isUntouched) return false;
	// A JSON body that was parsed as form data arrives as one long key.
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
