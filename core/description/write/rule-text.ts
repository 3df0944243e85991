import type { Comparison, Operator, Rule } from '../tool';

const WORDS: Record<Operator, [dates: string, numbers: string]> = {
	gt: ['after', 'greater than'],
	gte: ['not before', 'not less than'],
	lt: ['before', 'less than'],
	lte: ['not after', 'not greater than'],
	eq: ['equal to', 'equal to'],
	ne: ['different from', 'different from'],
};

export function operandText({ operand }: Comparison): string {
	if ('input' in operand) return operand.input;
	return 'clock' in operand ? operand.clock : String(operand.number);
}

/** Such as "after check_in". */
export function comparisonText(rule: Comparison, isDate: boolean): string {
	return `${WORDS[rule.operator][isDate ? 0 : 1]} ${operandText(rule)}`;
}

export function ruleText(rule: Rule, isDate: (field: string) => boolean): string {
	if ('atLeastOneOf' in rule) return `at least one of ${rule.atLeastOneOf.join(', ')}`;
	return `${rule.field} ${comparisonText(rule, 'clock' in rule.operand || isDate(rule.field))}`;
}
