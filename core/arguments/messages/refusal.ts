// Turns a call's faults into the errors, code and message that refuse it.
import type { Secrets } from '../../description/sensitive';
import { LIMITS } from '../../limits';
import { SchemaGraph } from '../../schema/graph';
import { clip, listSome } from '../../words';
import { keysOf, type Fault, type FieldError, type Place, type Tally } from '../check/faults';
import { withAuthorAdvice } from './author-advice';
import { wordFault, type CallContext } from './field-error';

/** Why a call's arguments were refused. `validationError` turns this into an envelope. */
export interface Refused {
	valid: false;
	/** At most 20, in the order of declaration. */
	errors: FieldError[];
	errorCount: number;
	code: string;
	message: string;
}

export function tooLarge(limit: 'depth' | 'size'): Refused {
	const expected =
		limit === 'depth' ? `at most ${LIMITS.depth} levels of nesting` : 'at most 16 MB of JSON';
	const solution =
		limit === 'depth'
			? 'Send a flatter value.'
			: 'Send less, or split the work into several calls.';
	const errors = [{ field: 'arguments', expected, received: 'more than that', solution }];
	return {
		valid: false,
		errors,
		errorCount: 1,
		code: 'INPUT_TOO_LARGE',
		message: `The arguments are past the limit: ${expected}.`,
	};
}

/**
 * Keeps the first fault at each place, and sorts them as the inputs are declared. Undeclared keys
 * come last.
 */
function inOrder(faults: Fault[], graph: SchemaGraph): Fault[] {
	const names = [...graph.view(graph.root).known];
	const rank = (fault: Fault): number => {
		const index = names.indexOf(String(keysOf(fault.at)[0]));
		return index < 0 ? names.length : index;
	};
	const byField = new Map(
		faults.toReversed().map((fault) => [JSON.stringify(keysOf(fault.at)), fault]),
	);
	const firsts = new Set(byField.values());
	return faults.filter((fault) => firsts.delete(fault)).sort((a, b) => rank(a) - rank(b));
}

const holderOf = ({ parent = {} }: Place): string => JSON.stringify(keysOf(parent));

/**
 * Adds an object's undeclared keys ("strangers") to the fault of its first missing input. A model
 * that sent `text` instead of `content` then learns that `text` is not an input.
 */
function withStrangers(faults: Fault[], strangers: Place[]): Fault[] {
	const told = new Set<string>();
	return faults.map((fault) => {
		const holder = holderOf(fault.at);
		if (fault.kind !== 'missing' || told.has(holder)) return fault;
		told.add(holder);
		const keys = strangers
			.filter((place) => holderOf(place) === holder)
			.map(({ key }) => String(key));
		return { ...fault, strangers: [...new Set(keys)] };
	});
}

/**
 * Puts faults into words. If only rules were broken, the first rule's own code is used, if it has
 * one.
 */
export function refusal(
	faults: Tally<Fault>,
	graph: SchemaGraph,
	secrets: Secrets,
	call: CallContext = {},
): Refused {
	const distinct = withStrangers(inOrder(faults.kept, graph), call.strangers ?? []);
	const errorCount = faults.total - (faults.kept.length - distinct.length);
	const errors = distinct
		.slice(0, LIMITS.listedFaults)
		.map((fault) =>
			withAuthorAdvice(wordFault(fault, graph, secrets, call), fault, call.tool, graph, secrets),
		);
	const [first] = faults.kept;
	const rule =
		first?.kind === 'rule' && faults.kept.every(({ kind }) => kind === 'rule') ? first : undefined;
	const fields = listSome(
		errors.slice(0, 5).map(({ field }) => field),
		1100,
	);
	const summary = `${errorCount} ${errorCount === 1 ? 'parameter is' : 'parameters are'} invalid: ${fields}${errorCount > 5 ? ` and ${errorCount - 5} more` : ''}.`;
	const message = errorCount === 1 && rule?.message ? clip(rule.message, 300) : summary;
	return { valid: false, errors, errorCount, code: rule?.code ?? 'VALIDATION_ERROR', message };
}
