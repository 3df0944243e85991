// Follows a model's value through the code of a slot. Code that is not known to keep a value as it is
// may have made it safe, so the search ends there.
import { Syntax, type Node } from 'esprima-next';

import { isText, type ModelInput } from './model-input';
import { sourceOf, spanOf, type Code, type Span } from './template';

export type InputReader = (code: Code, part: Node) => ModelInput | undefined;

/** A model's value in a slot. The span is that of its code in the slot's text. */
export interface SlotValue extends ModelInput, Span {
	/** The code that gives it, without any encoder. */
	source: string;
	encoder?: string;
	/** The slot gives this value and nothing else. */
	isWhole: boolean;
}

const KEEPING_METHODS = /^(trim(Start|End)?|to(Lower|Upper)Case|toString|slice|substring)$/;

export function propertyOf(part: Node): string | undefined {
	if (part.type !== Syntax.MemberExpression) return undefined;
	const { computed, property } = part;
	if (!computed) return property.type === Syntax.Identifier ? property.name : undefined;
	return property.type === Syntax.Literal ? String(property.value) : undefined;
}

export function calledIn(part: Node): [name?: string, argument?: Node] {
	if (part.type !== Syntax.CallExpression || part.callee.type !== Syntax.Identifier) return [];
	return [part.callee.name, part.arguments[0]];
}

/** The input after `|| fallback` or `?? fallback`. */
function withFallback(input: ModelInput, operator: string, fallback: Node): ModelInput {
	if (fallback.type === Syntax.Literal && fallback.value === '')
		return { ...input, leftOut: input.leftOut && 'empty' };
	if (operator === '??')
		return input.leftOut === 'empty' ? input : { ...input, leftOut: undefined };
	return { ...input, leftOut: undefined, samples: input.samples.filter(Boolean) };
}

function keptIn(code: Code, part: Node, read: InputReader): ModelInput | undefined {
	const own = read(code, part);
	if (own) return own;
	if (part.type === Syntax.ChainExpression) return keptIn(code, part.expression, read);
	if (part.type === Syntax.LogicalExpression && part.operator !== '&&') {
		const input = keptIn(code, part.left, read);
		return input && withFallback(input, part.operator, part.right);
	}
	if (part.type !== Syntax.CallExpression) return undefined;
	const { callee } = part;
	const isKept =
		callee.type === Syntax.MemberExpression && KEEPING_METHODS.test(propertyOf(callee) ?? '');
	const [name, argument] = calledIn(part);
	const inner = isKept ? callee.object : name === 'String' && argument;
	return inner ? keptIn(code, inner, read) : undefined;
}

/** The parts whose text ends up in the text of this one. */
function partsOf(part: Node): Node[] {
	if (part.type === Syntax.ConditionalExpression) return [part.consequent, part.alternate];
	if (part.type === Syntax.TemplateLiteral) return part.expressions;
	if (part.type === Syntax.LogicalExpression) return [part.right];
	return part.type === Syntax.BinaryExpression && part.operator === '+'
		? [part.left, part.right]
		: [];
}

/** The model's values that this code gives as they were sent, or encoded for a URL. */
export function valuesIn(code: Code, read: InputReader): SlotValue[] {
	const search = (part: Node): SlotValue[] => {
		const [name, argument] = calledIn(part);
		const encoder = name?.match(/^encodeURI(Component)?$/)?.[0];
		const inner = encoder && argument ? argument : part;
		const input = keptIn(code, inner, read);
		if (!input) return partsOf(part).flatMap(search);
		const source = sourceOf(code, inner);
		return [{ ...input, ...spanOf(part), source, encoder, isWhole: part === code.tree }];
	};
	return code.tree ? search(code.tree) : [];
}

/** Code that may stand beside any operator. It gets brackets unless it is a name, a call or the like. */
export function operand(source: string): string {
	const withoutTexts = source.replace(/(["'`])(?:\\.|(?!\1)[^\\])*\1/gs, '');
	return /^(?:[\w$.[\]]|\([^()]*\))+$/.test(withoutTexts) ? source : `(${source})`;
}

/** Code for the text that n8n pastes for a value: nothing for one that is missing. */
export function asPasted(value: SlotValue): string {
	const given = value.leftOut === 'missing' ? `${operand(value.source)} ?? ''` : value.source;
	return isText(value) ? given : `String(${given})`;
}
