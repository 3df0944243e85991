// Removes stack traces, file paths and credentials from errors before a model sees them.
import type { Secrets } from '../description/sensitive';
import { isList, isObject } from '../json';

/** Patterns for the first frame of a stack trace, by language. The text is cut off from there. */
const FIRST_FRAMES = {
	javaScript:
		/at (?:[^\n\\()]{1,200} \()?(?:[^\s()]{0,300}[a-z>]:\d+:\d+|<anonymous>|native)(?=\)|\s|\\n|"|$)/,
	java: /at [\w$./<>@-]{1,300}\((?:[\w$-]{1,99}\.\w{1,6}:\d+|\w{1,99}\.java|Native Method|Unknown Source)\)/,
	dotNet: /at [A-Z]\w{0,99}\.[\w.<>`+|[\],]{1,300}\([^()\n]{0,500}\)/,
	php: /(?:Stack trace:(?:\s|\\[nr]){0,9}#0 |#0 \S{1,300}\(\d+\): )/,
	go: /goroutine \d+ \[[\w ]{1,40}\]:/,
	ruby: /from \S{1,300}\.rb:\d+:in [`']/,
};
const FRAME = Object.values(FIRST_FRAMES)
	.map(({ source }) => source)
	.join('|');
const STACK = new RegExp(`(?:^|(?:\\s|\\\\[nrt])+)(?:${FRAME}).*`, 's');
/** A stack as far as its last frame: lines that are indented or numbered, or that name one of Go's. */
const STACK_LINES = new RegExp(
	`(?:^|\\n?[ \\t]{1,16}|\\n|\\\\[nrt])(?:${FRAME}).*(?:\\r?\\n(?:[ \\t]|#\\d|.*\\)\\r?\\n\\t).*)*`,
	'g',
);
const MAY_HAVE_STACK = /at |Traceback|#0 |goroutine |\.rb:/;
const PYTHON_STACK = /Traceback \(most recent call last\):(?:\n[ \t].*)*/g;
const FILE_PATH =
	/(?<![\w/.~-]|:\/|https?:|(?:GET|POST|PUT|PATCH|DELETE) )(?:file:\/\/|[A-Z]:[\\/]|\\\\(?=\w)|~\/|\/(?=(?:home|root|usr|var|tmp|opt|etc|app|srv|mnt|data|files|Users)\/|[^\s'"]*(?:node_modules|\.\w{1,5}\b)))[^\s'")]+/g;
/**
 * Query strings are removed, because n8n's Query Auth puts a credential there under any name, and
 * an API's error may repeat the URL or its path.
 */
const QUERY_STRING =
	/\?(?:(?<=https?:\/\/[^\s?]{1,500}\?)|(?<=\/[^\s?]{0,500}\?)(?=[^\s=]{1,200}=))[^\s"']+/g;
const THROWN_AT = ['file', 'line'];
const LONGEST = 4000;

function withoutStack(text: string): string {
	if (!MAY_HAVE_STACK.test(text)) return text;
	const head = text.slice(0, LONGEST);
	const cut = head.replace(PYTHON_STACK, '').replace(STACK, '');
	// In a text that had a stack, a remaining path names the file that threw, so it is hidden too.
	return cut === head ? text : cut.replace(FILE_PATH, '[path]');
}

/** Removes secrets, stack traces, query strings and file paths from an error's text. */
export function sanitise(text: string, secrets: Secrets): string {
	return withoutStack(secrets.scrub(text.slice(0, LONGEST)))
		.replace(QUERY_STRING, '')
		.replace(FILE_PATH, '[path]');
}

/** Removes only secrets and stack traces, from a text that was written for a model to read. */
export function sanitiseAdvice(text: string, secrets: Secrets): string {
	return secrets.scrub(text.replace(PYTHON_STACK, '').replace(STACK_LINES, '')).trim();
}

const isFrame = (frame: unknown): boolean =>
	isObject(frame) ? 'file' in frame || 'function' in frame : /\.\w+[:(]\d+/.test(String(frame));

/** Whether an entry holds a stack. `trace` must hold frames: some APIs use it for tracking data. */
function holdsStack([key, value]: [string, unknown]): boolean {
	if (/^(stack(_?trace)?|backtrace|traceback)$/i.test(key)) return true;
	return /^trace$/i.test(key) && isList(value) && value.some(isFrame);
}

function withoutStacks(value: unknown): unknown {
	if (typeof value === 'string') return withoutStack(value);
	if (isList(value)) return value.map(withoutStacks);
	if (!isObject(value)) return value;
	const all = Object.entries(value);
	// PHP puts `file` and `line` beside the stack, so those keys are removed with it.
	const isThrown = 'file' in value && all.some(holdsStack);
	const entries = all.filter(
		(entry) => !holdsStack(entry) && !(isThrown && THROWN_AT.includes(entry[0])),
	);
	return Object.fromEntries(entries.map(([key, child]) => [key, withoutStacks(child)]));
}

/**
 * Removes secrets and stack traces from an error's details, at any depth. File paths outside a
 * stack stay, because in details they are more often the caller's argument than a leak.
 */
export function sanitiseDetails(value: unknown, secrets: Secrets): unknown {
	return withoutStacks(secrets.redact(value));
}
