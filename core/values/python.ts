// Rewrites a list or a dict as Python prints it into JSON, token by token. Nothing is evaluated.
// Whatever else Python allows, such as sets, prefixes and trailing commas, does not become valid JSON.

const TOKEN = /'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|[\w.+-]+|\S/gs;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/gs;
const ESCAPED = new Map(
	Object.entries({ n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' }),
);
const WORDS = new Map(Object.entries({ True: 'true', False: 'false', None: 'null' }));
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

function stringAsJson(token: string): string | undefined {
	let isExact = token.length > 1 && !/[\n\r]/.test(token);
	const text = token.slice(1, -1).replace(ESCAPE, (escape) => {
		if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(2), 16));
		isExact &&= ESCAPED.has(escape.slice(1));
		return ESCAPED.get(escape.slice(1)) ?? '';
	});
	return isExact ? JSON.stringify(text) : undefined;
}

/**
 * Closes a tuple as a JSON list. Returns false for `('red')`, which is only a value in brackets.
 */
function closeTuple(json: string[], commas: number): boolean {
	if (commas === 0 && json.at(-1) !== '[') return false;
	if (commas === 1 && json.at(-1) === ',' && json.at(-2) !== '[') json.pop();
	json.push(']');
	return true;
}

/** Rewrites `{'a': True}` as `{"a": true}`. The text that it returns may still be invalid JSON. */
export function pythonAsJson(text: string): string | undefined {
	const json: string[] = [];
	const open: Array<{ closer: string; commas: number }> = [];
	for (const [token] of text.matchAll(TOKEN)) {
		const closer = CLOSERS.get(token);
		const inner = open.at(-1);
		if (closer) open.push({ closer, commas: 0 });
		else if (/^[)\]}]$/.test(token) && open.pop()?.closer !== token) return undefined;
		else if (token === ',' && inner) inner.commas++;

		if (token === ')') {
			if (!closeTuple(json, inner?.commas ?? 0)) return undefined;
			continue;
		}
		const written = /^['"]/.test(token) ? stringAsJson(token) : (WORDS.get(token) ?? token);
		if (written === undefined) return undefined;
		json.push(token === '(' ? '[' : written);
	}
	return json.join(' ');
}
