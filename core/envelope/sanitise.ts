// What must never reach a model in an error: stacks, file paths and credentials.
import type { Secrets } from '../arguments/sensitive';
import { isList, isObject } from '../json';

const STACK =
	/(\s|\\n)+at (?:[^\n\\()]{1,200} \()?(?:[^\s()]{0,300}[a-z>]:\d+:\d+|<anonymous>|native)(?=\)|\s|\\n|"|$).*/s;
const PYTHON_STACK = /Traceback \(most recent call last\):(?:\n[ \t].*)*/g;
const FILE_PATH =
	/(?<![\w/.~-]|:\/|https?:|(?:GET|POST|PUT|PATCH|DELETE) )(?:file:\/\/|[A-Z]:[\\/]|\\\\(?=\w)|~\/|\/(?=(?:home|root|usr|var|tmp|opt|etc|app|srv|mnt|data|files|Users)\/|[^\s'"]*(?:node_modules|\.\w{1,5}\b)))[^\s'")]+/g;
const LONGEST = 4000;

function withoutStack(text: string): string {
	if (!/at |Traceback/.test(text)) return text;
	const head = text.slice(0, LONGEST);
	const cut = head.replace(PYTHON_STACK, '').replace(STACK, '');
	return cut === head ? text : cut;
}

export function sanitise(text: string, secrets: Secrets): string {
	return withoutStack(secrets.scrub(text.slice(0, LONGEST)))
		.replace(/(?<=https?:\/\/[^\s?]{1,500})\?[^\s"']+/g, '')
		.replace(FILE_PATH, '[path]');
}

function withoutStacks(value: unknown): unknown {
	if (typeof value === 'string') return withoutStack(value);
	if (isList(value)) return value.map(withoutStacks);
	if (!isObject(value)) return value;
	const entries = Object.entries(value).filter(([key]) => !/^stack(trace)?$/i.test(key));
	return Object.fromEntries(entries.map(([key, child]) => [key, withoutStacks(child)]));
}

/** For the details of someone else's error. Paths stay: here they are more often an argument than a leak. */
export function sanitiseDetails(value: unknown, secrets: Secrets): unknown {
	return withoutStacks(secrets.redact(value));
}
