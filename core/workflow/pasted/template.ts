// Reads a parameter as n8n does: text with JavaScript between `{{` and `}}`. The JavaScript is parsed
// with esprima-next, as in n8n. n8n's own splitter cannot be bundled, so a test compares this one with it.
import { parseScript, Syntax, type Expression, type Node } from 'esprima-next';

/** A piece of JavaScript. It has no tree if it cannot be parsed. */
export interface Code {
	text: string;
	tree?: Expression;
}

export interface Span {
	start: number;
	end: number;
}

export type Slot = Span & Code;

export interface Template {
	/** The parameter without its `=`. Code that joins texts, as `{{ 'a/' + b }}` does, is now `a/{{ b }}`. */
	text: string;
	/** The same text with each slot blanked out by letters, for reading what is around the slots. */
	mask: string;
	slots: Slot[];
}

export type Patch = Span & { text: string };

/** Longer code gets no tree, which keeps every walk over a tree shallow. */
const MOST_TOKENS = 500;
/** A backslash escapes the brackets after it. The last `}}` may be missing. */
const SLOT = /\\\\|\\\{\{|\{\{((?:\\\\|\\\}\}|(?!\}\})[^])*)(?:\}\})?/g;

function codeOf(text: string): Code {
	try {
		const {
			body: [statement],
			tokens = [],
		} = parseScript(`(${text.replace(/;$/, '')}\n)`, { range: true, tokens: true });
		return statement?.type === Syntax.ExpressionStatement && tokens.length <= MOST_TOKENS
			? { text, tree: statement.expression }
			: { text };
	} catch {
		return { text };
	}
}

/** Where a part of a tree stands in its code. The code was parsed inside brackets. */
export function spanOf(part: Node): Span {
	// The parser gives a chain such as `a?.b` no range of its own.
	if (part.type === Syntax.ChainExpression) return spanOf(part.expression);
	const [start, end] = (part as Node & { range: [number, number] }).range;
	return { start: start - 1, end: end - 1 };
}

export function sourceOf({ text }: Code, part: Node): string {
	const { start, end } = spanOf(part);
	return text.slice(start, end);
}

/** The texts and the code that an expression joins with `+` or in backticks. */
function joinedIn(code: Code, part: Node): Array<string | Code> {
	if (part.type === Syntax.Literal && typeof part.value === 'string') return [part.value];
	if (part.type === Syntax.TemplateLiteral)
		return part.quasis.flatMap(({ value }, index) => {
			const inner = part.expressions[index];
			return [value.cooked ?? value.raw, ...(inner ? joinedIn(code, inner) : [])];
		});
	if (part.type === Syntax.BinaryExpression && part.operator === '+') {
		const pieces = [part.left, part.right].flatMap((side) => joinedIn(code, side));
		// Without a text on either side, `+` may add numbers.
		if (pieces.some((piece) => typeof piece === 'string')) return pieces;
	}
	return [{ text: sourceOf(code, part) }];
}

function piecesOf(code: Code): Array<string | Code> {
	const pieces = code.tree ? joinedIn(code, code.tree) : [];
	const changesMeaning = (piece: string | Code): boolean =>
		typeof piece === 'string' && /\\|\{\{|\{$/.test(piece);
	if (pieces.length < 2 || pieces.some(changesMeaning)) return [code];
	return pieces.map((piece) => (typeof piece === 'string' ? piece : codeOf(piece.text)));
}

export const inBrackets = (code: string): string =>
	`{{ ${code.replace('}}', '\\}}')}${/(^|\s)\/\/.*$/.test(code) ? '\n' : ' '}}}`;

export function readTemplate(source: string): Template {
	const template: Template = { text: '', mask: '', slots: [] };
	const add = (piece: string | Code): void => {
		const isText = typeof piece === 'string';
		const text = isText ? piece : inBrackets(piece.text);
		const start = template.text.length;
		if (!isText) template.slots.push({ ...piece, start, end: start + text.length });
		template.text += text;
		template.mask += isText ? text : 'x'.repeat(text.length);
	};
	let position = 0;
	for (const { 0: match, 1: code, index } of source.matchAll(SLOT)) {
		if (code === undefined) continue;
		add(source.slice(position, index));
		piecesOf(codeOf(code.replace('\\}}', '}}').trim())).forEach(add);
		position = index + match.length;
	}
	add(source.slice(position));
	return template;
}

export function onlySlot({ mask, slots }: Template): Slot | undefined {
	const [slot] = slots;
	return slot && mask.trim().length === slot.end - slot.start ? slot : undefined;
}

export function patched(text: string, patches: Patch[]): string {
	return patches
		.toSorted((a, b) => b.start - a.start)
		.reduce(
			(result, patch) => result.slice(0, patch.start) + patch.text + result.slice(patch.end),
			text,
		);
}
