import type { AtLeastOne, Comparison, Operator, Rule } from '../../description/tool';
import { comparisonText } from '../../description/write/rule-text';
import { getOwn, isList, isObject, type JsonObject } from '../../json';
import { exactNumber } from '../../values/exact';
import { compareMoments, dayOf, readMoment, type Moment } from '../../values/moments';
import { inputOfPath } from '../keys/inputs';
import { areSame } from '../keys/undeclared';
import { ROOT, type Fault, type Place } from './faults';

interface RuleContext {
	args: JsonObject;
	timeZone: string;
	now: number;
	isFaulty(path: string, value: unknown): boolean;
}

const HOLDS: Record<Operator, (difference: number) => boolean> = {
	gt: (difference) => difference > 0,
	gte: (difference) => difference >= 0,
	lt: (difference) => difference < 0,
	lte: (difference) => difference <= 0,
	eq: (difference) => difference === 0,
	ne: (difference) => difference !== 0,
};

function valueAt(args: JsonObject, path: string): unknown {
	if (Object.hasOwn(args, path)) return args[path];
	return path
		.split('.')
		.reduce<unknown>((at, key) => (isObject(at) ? getOwn(at, key) : undefined), args);
}

function placeOf(args: JsonObject, path: string): Place {
	const keys = Object.hasOwn(args, path) ? [path] : path.split('.');
	return keys.reduce<Place>((parent, key) => ({ parent, key }), ROOT);
}

const isAbsent = (value: unknown): boolean =>
	value === undefined || value === null || (typeof value === 'string' && value.trim() === '');

const isTimeOfDay = (value: unknown): boolean =>
	typeof value === 'string' && /^\d\d:\d\d/.test(value);

function ordered(value: unknown): number | Moment | undefined {
	if (typeof value !== 'string') return typeof value === 'number' ? value : undefined;
	return readMoment(value) ?? exactNumber(value);
}

function ruleFault(
	rule: Rule,
	path: string,
	{ args }: RuleContext,
	expected: string,
	solution: string,
): Fault & { kind: 'rule' } {
	const { code, message } = rule;
	const place = { at: placeOf(args, path), value: valueAt(args, path) };
	return { kind: 'rule', ...place, expected, solution: message ?? solution, code, message };
}

/** The fault for a value that cannot be compared, such as "soon" with a date. It fails the rule. */
function incomparable(
	path: string,
	other: number | Moment | undefined,
	{ args }: RuleContext,
): Fault {
	const date = 'a date as YYYY-MM-DD, or a date and time such as 2031-01-15T09:30:00Z';
	const expected =
		other === undefined ? `a number, or ${date}` : typeof other === 'number' ? 'a number' : date;
	return {
		kind: 'rule',
		at: placeOf(args, path),
		value: valueAt(args, path),
		expected,
		solution: `Send ${expected}.`,
	};
}

function checkComparison(rule: Comparison, context: RuleContext): Fault | undefined {
	const { args, now, timeZone } = context;
	const { field, operator, operand } = rule;
	const value = valueAt(args, field);
	if (isAbsent(value) || context.isFaulty(field, value)) return undefined;
	let left = ordered(value);
	let right: number | Moment | undefined;
	let difference: number | undefined;

	if ('input' in operand) {
		const other = valueAt(args, operand.input);
		if (isAbsent(other) || context.isFaulty(operand.input, other)) return undefined;
		right = ordered(other);
		if ([value, other].every(isTimeOfDay))
			[left, right] = [value, other].map((time) => readMoment(`2000-01-01T${time}`));
		const areDates = typeof left === 'object' && typeof right === 'object';
		const isPlainEquality =
			typeof value === typeof other || typeof left !== 'number' || typeof right !== 'number';
		if ((operator === 'eq' || operator === 'ne') && !areDates && isPlainEquality)
			difference = areSame(value, other) ? 0 : 1;
		else if (left !== undefined && right === undefined)
			return incomparable(operand.input, left, context);
	} else if ('number' in operand) right = operand.number;
	else {
		right = { time: now, hasZone: true };
		// `today` compares whole days, so 09:00 today is neither before nor after it.
		if (operand.clock === 'today')
			[left, right] = [
				typeof left === 'object' ? dayOf(left, timeZone) : left,
				dayOf(right, timeZone),
			];
	}

	if (typeof left === 'number' && typeof right === 'number') difference ??= left - right;
	if (typeof left === 'object' && typeof right === 'object')
		difference ??= compareMoments(left, right, timeZone);
	if (difference === undefined) return incomparable(field, right, context);
	if (HOLDS[operator](difference)) return undefined;

	const isDate = typeof left === 'object';
	let expected = comparisonText(rule, isDate);
	// A model often does not know the current date, so the message includes it.
	if ('clock' in operand && typeof right === 'object') {
		const clock = new Date(right.time).toISOString();
		expected += ` (${right.hasZone ? clock.replace(/\.\d+/, '') : clock.slice(0, 10)})`;
	}
	const wanted = `a ${isDate ? 'date' : 'value'} that is ${expected}`;
	const limit = rule.message ? undefined : `This tool takes only ${wanted}.`;
	return { ...ruleFault(rule, field, context, expected, `Send ${wanted}.`), limit };
}

function checkAtLeastOne(rule: AtLeastOne, context: RuleContext): Fault | undefined {
	const names = rule.atLeastOneOf;
	const isSettled = (name: string): boolean => {
		const value = valueAt(context.args, name);
		const isEmptyList = isList(value) && value.length === 0;
		return (
			!(isAbsent(value) || isEmptyList) || (value !== undefined && context.isFaulty(name, value))
		);
	};
	if (names.some(isSettled)) return undefined;
	const expected = `at least one of: ${names.join(', ')}`;
	return ruleFault(rule, names[0] ?? '', context, expected, `Send ${names.join(' or ')}.`);
}

const MIRRORED: Record<Operator, Operator> = {
	gt: 'lt',
	gte: 'lte',
	lt: 'gt',
	lte: 'gte',
	eq: 'eq',
	ne: 'ne',
};

/**
 * Turns a rule round so that its fault names an input that the caller can change. If `end` is a
 * fixed input, "end after start" becomes "start before end".
 */
export function forCaller(rule: Rule, fixedInputs: JsonObject): Rule {
	const isCallers = (path: string): boolean => !Object.hasOwn(fixedInputs, inputOfPath(path));
	if ('atLeastOneOf' in rule) {
		const names = rule.atLeastOneOf;
		return { ...rule, atLeastOneOf: [...new Set([...names.filter(isCallers), ...names])] };
	}
	const { field, operator, operand } = rule;
	if (isCallers(field) || !('input' in operand) || !isCallers(operand.input)) return rule;
	return { ...rule, field: operand.input, operator: MIRRORED[operator], operand: { input: field } };
}

export function checkRules(rules: readonly Rule[], context: RuleContext): Fault[] {
	const faults: Fault[] = [];
	for (const rule of rules) {
		const fault =
			'atLeastOneOf' in rule ? checkAtLeastOne(rule, context) : checkComparison(rule, context);
		if (fault) faults.push(fault);
	}
	return faults;
}
