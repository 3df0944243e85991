// What must never reach a model in an error: stacks, file paths and credentials.
import type { Secrets } from '../description/sensitive';
import { isList, isObject } from '../json';

/** The first frame of a stack, by language. All that follows it goes too. */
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
const MAY_HAVE_STACK = /at |Traceback|#0 |goroutine |\.rb:/;
const PYTHON_STACK = /Traceback \(most recent call last\):(?:\n[ \t].*)*/g;
const FILE_PATH =
	/(?<![\w/.~-]|:\/|https?:|(?:GET|POST|PUT|PATCH|DELETE) )(?:file:\/\/|[A-Z]:[\\/]|\\\\(?=\w)|~\/|\/(?=(?:home|root|usr|var|tmp|opt|etc|app|srv|mnt|data|files|Users)\/|[^\s'"]*(?:node_modules|\.\w{1,5}\b)))[^\s'")]+/g;
/** Query Auth puts a credential there under any name, and APIs echo the address or only its path. */
const QUERY_STRING =
	/\?(?:(?<=https?:\/\/[^\s?]{1,500}\?)|(?<=\/[^\s?]{0,500}\?)(?=[^\s=]{1,200}=))[^\s"']+/g;
const THROWN_AT = ['file', 'line'];
const LONGEST = 4000;

function withoutStack(text: string): string {
	if (!MAY_HAVE_STACK.test(text)) return text;
	const head = text.slice(0, LONGEST);
	const cut = head.replace(PYTHON_STACK, '').replace(STACK, '');
	// A path before a stack is where the error was thrown.
	return cut === head ? text : cut.replace(FILE_PATH, '[path]');
}

export function sanitise(text: string, secrets: Secrets): string {
	return withoutStack(secrets.scrub(text.slice(0, LONGEST)))
		.replace(QUERY_STRING, '')
		.replace(FILE_PATH, '[path]');
}

const isFrame = (frame: unknown): boolean =>
	isObject(frame) ? 'file' in frame || 'function' in frame : /\.\w+[:(]\d+/.test(String(frame));

/** `trace` may as well be a parcel's way or a request's ID. */
function holdsStack([key, value]: [string, unknown]): boolean {
	if (/^(stack(_?trace)?|backtrace|traceback)$/i.test(key)) return true;
	return /^trace$/i.test(key) && isList(value) && value.some(isFrame);
}

function withoutStacks(value: unknown): unknown {
	if (typeof value === 'string') return withoutStack(value);
	if (isList(value)) return value.map(withoutStacks);
	if (!isObject(value)) return value;
	const all = Object.entries(value);
	// PHP writes where the error was thrown beside its stack.
	const isThrown = 'file' in value && all.some(holdsStack);
	const entries = all.filter(
		(entry) => !holdsStack(entry) && !(isThrown && THROWN_AT.includes(entry[0])),
	);
	return Object.fromEntries(entries.map(([key, child]) => [key, withoutStacks(child)]));
}

/** For the details of someone else's error. Paths stay: here they are more often an argument than a leak. */
export function sanitiseDetails(value: unknown, secrets: Secrets): unknown {
	return withoutStacks(secrets.redact(value));
}
