// Reads what this package adds to ATDF: rules, synonyms and sensitive inputs.
import { SchemaGraph } from '../../../schema/graph';
import { walkSchema } from '../../../schema/keywords';
import { didYouMean, listSome, show } from '../../../words';
import { toErrorCode } from '../../name';
import { OPERATORS, type Operand, type Rule, type Tool } from '../../tool';
import { located, type Field } from '../yaml/field';

const RULE_KEYS = ['field', ...OPERATORS, 'at_least_one_of', 'code', 'message'];
const CLOCKS = ['now', 'today'] as const;

function unknownInput(
	field: Field,
	name: string,
	graph: SchemaGraph,
	others: readonly string[] = [],
): never {
	const names = [...others];
	walkSchema(graph.root, (_schema, path) => path.length > 0 && names.push(path.join('.')));
	const hint =
		didYouMean(name, [...new Set(names)]) ||
		` The inputs are: ${listSome([...graph.view(graph.root).known]) || 'none'}.`;
	return field.fail(`"${name}" is not an input.${hint}`);
}

/** The name of an input that has one value in a call, so that a rule can be about it. */
function readRuleInput(field: Field, graph: SchemaGraph, others?: readonly string[]): string {
	const name = field.word();
	if (graph.input(name) === undefined) unknownInput(field, name, graph, others);
	const steps = graph.view(graph.root).known.has(name) ? [] : name.split('.');
	for (let length = 1; length < steps.length; length++) {
		const holder = graph.view(graph.input(steps.slice(0, length).join('.')) ?? true);
		if (holder.items !== undefined)
			field.fail(`"${name}" is inside a list, where rules cannot reach.`);
	}
	return name;
}

function readOperand(field: Field, graph: SchemaGraph): Operand {
	const word = field.word();
	if (graph.input(word) === undefined) {
		const clock = CLOCKS.find((name) => name === word.toLowerCase());
		if (clock) return { clock };
		const number = field.numberIfAny();
		if (number !== undefined) return { number };
	}
	return { input: readRuleInput(field, graph, CLOCKS) };
}

function readRule(field: Field, graph: SchemaGraph): Rule[] {
	field.only(RULE_KEYS, 'a rule');
	const code = toErrorCode(field.get('code').text() ?? '');
	const message = field.get('message').text();
	const wording = { ...(code && { code }), ...(message && { message }) };
	const rules: Rule[] = [];

	const group = field.get('at_least_one_of').items();
	if (group.length > 0)
		rules.push({ atLeastOneOf: group.map((item) => readRuleInput(item, graph)), ...wording });
	const operators = OPERATORS.filter((operator) => field.get(operator).value !== undefined);
	const hasField = !field.get('field').isEmpty;
	if (hasField !== operators.length > 0 || rules.length + operators.length === 0) {
		field.fail(
			`A rule needs "field" with one of ${OPERATORS.join(', ')}, or else "at_least_one_of".`,
		);
	}
	for (const operator of operators) {
		const name = readRuleInput(field.get('field'), graph);
		const operand = readOperand(field.get(operator), graph);
		const types = graph.view(graph.input(name) ?? true).types ?? ['string'];
		const comparable = 'clock' in operand ? ['string'] : ['string', 'number', 'integer'];
		const needsOrder = !('input' in operand) || !['eq', 'ne'].includes(operator);
		if (needsOrder && !types.some((type) => comparable.includes(type))) {
			field
				.get(operator)
				.fail(
					`"${name}" is of type ${types.join(' or ')}, so it cannot be compared with ${field.get(operator).word()}.`,
				);
		}
		rules.push({ field: name, operator, operand, ...wording });
	}
	return rules.map((rule) => located(rule, field));
}

export function readRules(field: Field, graph: SchemaGraph): Rule[] {
	return field.items().flatMap((item) => readRule(item, graph));
}

export function readSensitive(field: Field, graph: SchemaGraph): string[] {
	return field.items().map((item) => {
		const name = item.word();
		let isDeclared = graph.input(name) !== undefined;
		if (!isDeclared)
			walkSchema(graph.root, (_schema, path) => (isDeclared ||= path.at(-1) === name));
		return isDeclared ? name : unknownInput(item, name, graph);
	});
}

function readSynonymsOf(input: Field, graph: SchemaGraph): Record<string, string[]> {
	const schema = graph.input(input.key) ?? unknownInput(input, input.key, graph);
	const values = graph.variants(schema).flatMap((view) => view.values?.map(show) ?? []);
	const meanings = new Map(values.map((value) => [value.toLowerCase(), value]));
	const entries = input.entries().map((entry) => {
		if (!values.includes(entry.key)) {
			entry.fail(
				`"${entry.key}" is not in the enum of "${input.key}".${didYouMean(entry.key, values)}`,
			);
		}
		for (const word of entry.words()) {
			const other = meanings.get(word.trim().toLowerCase()) ?? entry.key;
			if (other !== entry.key)
				entry.fail(`"${word}" would mean both "${other}" and "${entry.key}".`);
			meanings.set(word.trim().toLowerCase(), entry.key);
		}
		return [entry.key, entry.words()] as const;
	});
	return Object.fromEntries(entries);
}

export function readSynonyms(field: Field, graph: SchemaGraph): Tool['synonyms'] {
	return Object.fromEntries(
		field.entries().map((input) => [input.key, readSynonymsOf(input, graph)]),
	);
}
