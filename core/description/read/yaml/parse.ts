import {
	Composer,
	isAlias,
	isMap,
	isScalar,
	isSeq,
	Lexer,
	LineCounter,
	Parser,
	type CST,
	type Node,
	type YAMLMap,
} from 'yaml';

import { asObject, isList, isObject, setOwn, type JsonObject } from '../../../json';
import { LIMITS } from '../../../limits';
import { clip } from '../../../words';
import { DescriptionError, START, type Position } from '../../error';
import { adviceFor, isHarmful, OUT_OF_PLACE, SECOND_DOCUMENT } from './advice';

/** Where a key or a list item stands, and how its value was spelt if that is not text. */
interface TextOrigin {
	offset: number;
	source?: string;
}

export interface ParsedYaml {
	value: unknown;
	/** The place of `container[key]`, or of the container itself. */
	position(container: object, key?: string | number): Position;
	/** `1.10` and `007` as they were written, where YAML has read a number. */
	source(container: object, key: string | number): string | undefined;
	/** In a catalog, the mappings that have a key twice. Each spoils only its own tool. */
	repeats: ReadonlyMap<unknown, DescriptionError>;
	/** Values that were parsed on their own so that they cannot disturb the rest, by their key's line. */
	embedded?: ReadonlyMap<number, ParsedYaml | DescriptionError>;
	/** The text that stood before and after what was parsed. */
	prose?: string;
}

const TOO_DEEP = `The description is nested more than ${LIMITS.depth} levels deep.`;

/** Feeds the parser token by token, to stop at once at nesting that would exhaust the stack. */
function* tokens(
	text: string,
	lines: LineCounter,
	at: (offset: number) => Position,
): Generator<CST.Token> {
	const parser = new Parser(lines.addNewLine);
	lines.addNewLine(0);
	for (const lexeme of new Lexer().lex(text)) {
		for (const token of parser.next(lexeme)) {
			if (token.type === 'error') throw new DescriptionError(OUT_OF_PLACE, at(token.offset));
			yield token;
		}
		if (parser.stack.length > 2 * LIMITS.depth)
			throw new DescriptionError(TOO_DEEP, at(parser.offset));
	}
	yield* parser.end();
}

function compose(text: string, lines: LineCounter, at: (offset: number) => Position): unknown {
	// Keys are checked in `Converter`: the library's own check is quadratic.
	const composer = new Composer({ uniqueKeys: false, resolveKnownTags: false });
	const { stackTraceLimit } = Error;
	// The library makes an Error for every fault, and their stacks are most of the time on bad text.
	Error.stackTraceLimit = 0;
	try {
		const [document, second] = composer.compose(tokens(text, lines, at), true, text.length);
		if (second) throw new DescriptionError(SECOND_DOCUMENT, at(second.range[0]));
		const error = document?.errors[0] ?? document?.warnings.find(isHarmful);
		if (!error) return document?.contents;
		const start = error.pos[0] + Math.max(0, text.slice(...error.pos).search(/\S/));
		throw new DescriptionError(adviceFor(error), at(start));
	} finally {
		Error.stackTraceLimit = stackTraceLimit;
	}
}

class Converter {
	readonly origins = new WeakMap<object, Map<string | number | undefined, TextOrigin>>();
	readonly repeats = new Map<unknown, DescriptionError>();
	private readonly anchors = new Map<string, Node>();
	private aliasDepth = 0;
	private aliasValues = 0;
	private aliasBytes = 0;

	constructor(private readonly at: (offset: number) => Position) {}

	convert(node: unknown, path: string[]): unknown {
		if (isAlias(node)) {
			const target = this.anchors.get(node.source);
			if (!target)
				this.fail(
					node,
					'A value that starts with "*" needs quotes, unless a value above is marked with "&" and that name.',
				);
			this.aliasDepth++;
			const value = this.convert(target, path);
			this.aliasDepth--;
			return value;
		}
		if (!isScalar(node) && !isSeq(node) && !isMap(node)) return null;
		if (this.aliasDepth > 0) this.chargeAlias(node);
		else if (node.anchor) this.anchors.set(node.anchor, node);
		if (isScalar(node)) {
			return typeof node.value === 'number' && !Number.isFinite(node.value)
				? node.source
				: node.value;
		}
		if (path.length >= LIMITS.depth) this.fail(node, TOO_DEEP);
		if (isMap(node)) return this.convertMap(node, path);
		const list = node.items.map((item) => this.convert(item, [...path, '']));
		const origins = this.track(list, node);
		node.items.forEach((item, index) => origins.set(index, originOf(item, item)));
		return list;
	}

	private convertMap(node: YAMLMap, path: string[]): JsonObject {
		const object: JsonObject = {};
		const origins = this.track(object, node);
		const isDocumentation = path.some(
			(key, i) => key === 'outputs' && path[i - 1] === 'how_to_use',
		);
		for (const { key: keyNode, value: valueNode } of node.items) {
			if (!isScalar(keyNode))
				this.fail(node, 'A key must be plain text. Put quotes around values that start with "{{".');
			if (this.aliasDepth > 0) this.chargeAlias(keyNode);
			const key = keyNode.source ?? String(keyNode.value);
			const value = this.convert(valueNode, [...path, key]);
			if (key === '<<' && keyNode.type === 'PLAIN') {
				for (const merged of isList(value) ? value : [value]) {
					if (!isObject(merged)) this.fail(keyNode, '"<<" merges only sets of keys.');
					for (const name of Object.keys(merged)) {
						if (!Object.hasOwn(object, name)) setOwn(object, name, merged[name]);
					}
				}
				continue;
			}
			if (origins.has(key) && !isDocumentation && !this.repeats.has(object)) {
				const hint = key === 'name' ? 'Start each input with "- ".' : 'Keep one.';
				const reason = `"${clip(key, 80)}" is given twice. ${hint}`;
				this.repeats.set(object, new DescriptionError(reason, this.at(keyNode.range?.[0] ?? 0)));
			}
			origins.set(key, originOf(keyNode, valueNode));
			setOwn(object, key, value);
		}
		return object;
	}

	private track(container: object, node: Node): Map<string | number | undefined, TextOrigin> {
		const origins = new Map<string | number | undefined, TextOrigin>([[undefined, originOf(node)]]);
		this.origins.set(container, origins);
		return origins;
	}

	private chargeAlias(node: Node): void {
		this.aliasBytes += isScalar(node) ? (node.source?.length ?? 0) : 0;
		if (++this.aliasValues > LIMITS.aliasValues || this.aliasBytes > LIMITS.descriptionBytes) {
			this.fail(
				node,
				`YAML aliases expand to more than ${LIMITS.aliasValues} values or 1 MB. Use "$ref" instead.`,
			);
		}
	}

	private fail(node: Node, reason: string): never {
		throw new DescriptionError(reason, this.at(node.range?.[0] ?? 0));
	}
}

function originOf(place: unknown, value?: unknown): TextOrigin {
	const offset = (place as Node | null)?.range?.[0] ?? 0;
	return {
		offset,
		source: isScalar(value) && typeof value.value !== 'string' ? value.source : undefined,
	};
}

/** The list of a catalog. A `tools/list` result may still be inside its JSON-RPC answer. */
export function toolsOf(value: unknown): unknown[] | undefined {
	const { tools, result } = asObject(value);
	return [value, tools, asObject(result).tools].find(isList);
}

export function parseYaml(text: string, { firstLine = 1, mayBeCatalog = false } = {}): ParsedYaml {
	const lines = new LineCounter();
	const at = (offset: number): Position => {
		const { line, col } = lines.linePos(offset);
		return { line: line + firstLine - 1, column: col };
	};
	const converter = new Converter(at);
	const value = converter.convert(compose(text, lines, at), []);
	const { repeats } = converter;
	const [repeat] = repeats.values();
	if (repeat && !(mayBeCatalog && toolsOf(value))) throw repeat;
	return {
		value,
		repeats,
		position(container, key) {
			const origins = converter.origins.get(container);
			const origin = origins?.get(key) ?? origins?.get(undefined);
			return origin ? at(origin.offset) : START;
		},
		source: (container, key) => converter.origins.get(container)?.get(key)?.source,
	};
}
