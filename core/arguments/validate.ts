import type { Tool } from '../description/tool';
import { isObject, type JsonObject } from '../json';
import { exceededLimit, LIMITS } from '../limits';
import { graphOf, type SchemaGraph } from '../schema/graph';
import { clip, fold, listSome } from '../words';
import { exactJson } from './exact';
import { keysOf, pathOf, ROOT, Tally, type Fault, type FieldError } from './faults';
import { findLongIntegers, holdsUnsafe } from './long-integers';
import { Preparer } from './prepare';
import { unwrap } from './prepare/object';
import { Log, type Note, type UnknownFields } from './prepare/walk';
import { meansUnset } from './placeholders';
import { checkRules } from './rules';
import { Secrets } from './sensitive';
import { withStrangers } from './strangers';
import { wordFault, type CallContext } from './field-error';

export interface ValidateOptions {
	/** Repair values and keys that have one meaning. Default: true. */
	repair?: boolean;
	/** What happens to undeclared keys. Default: `drop`. */
	unknownFields?: UnknownFields;
	/** The IANA time zone of `today`, of dates in rules, and of `time_zone: workflow`. Default: UTC. */
	timeZone?: string;
	/** Values that replace whatever the caller sends under these names, in any naming style. */
	fixedInputs?: JsonObject;
}

export interface Accepted {
	valid: true;
	value: JsonObject;
	repairs: string[];
}

export interface Refused {
	valid: false;
	/** At most 20, in the order of declaration. */
	errors: FieldError[];
	/** How many fields are faulty in all. */
	errorCount: number;
	code: string;
	message: string;
}

export type Validation = Accepted | Refused;

const LISTED_REPAIRS = 10;

function listRepairs({ kept, total }: Tally<Note>): string[] {
	const repairs = kept
		.slice(0, LISTED_REPAIRS)
		.map(({ at, text }) => `${clip(pathOf(at), 60)}: ${clip(text, 80)}`);
	return total > LISTED_REPAIRS ? [...repairs, `and ${total - LISTED_REPAIRS} more`] : repairs;
}

function tooLarge(limit: 'depth' | 'size'): Refused {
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

/** One fault a field, declared fields first and in their order. */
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
		.map((fault) => wordFault(fault, graph, secrets, call));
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

/** The declared fixed inputs take the caller's place before validation, so that rules see them. */
function withFixed(args: JsonObject, fixed: JsonObject, graph: SchemaGraph): JsonObject {
	const { known } = graph.view(graph.root);
	const taken = new Set(Object.keys(fixed).map(fold));
	const isCallers = (key: string): boolean =>
		!Object.hasOwn(fixed, key) && (known.has(key) || !taken.has(fold(key)));
	return Object.fromEntries([
		...Object.entries(args).filter(([key]) => isCallers(key)),
		...Object.entries(fixed).filter(([key]) => known.has(key)),
	]);
}

/** Repairs and checks one call's arguments. Never changes `args`. */
export function validateArguments(
	tool: Tool,
	args: unknown,
	options: ValidateOptions = {},
): Validation {
	const { repair = true, unknownFields = 'drop', timeZone = 'UTC', fixedInputs } = options;
	const graph = graphOf(tool.inputSchema);
	const { root } = graph;
	const log = new Log();
	let sent = args === undefined ? {} : args;
	if (repair && !isObject(sent)) {
		const inner = meansUnset(sent) ? {} : typeof sent === 'string' ? exactJson(sent) : undefined;
		if (isObject(inner)) log.notes.add({ at: ROOT, text: 'read as an object' });
		sent = isObject(inner) ? inner : sent;
	}
	const exceeded = exceededLimit(sent);
	if (exceeded) return tooLarge(exceeded);

	graph.engine.forget();
	const assumedZone = tool.timeZone === 'workflow' ? timeZone : tool.timeZone;
	const preparer = new Preparer(
		graph,
		tool.synonyms,
		repair,
		unknownFields,
		fixedInputs,
		assumedZone,
	);
	const faults = new Tally<Fault>();
	if (!isObject(sent)) {
		faults.add({
			kind: 'rule',
			at: ROOT,
			value: `a value of type ${Array.isArray(sent) ? 'list' : sent === null ? 'null' : typeof sent}`,
			expected: 'an object',
			solution: 'Send the arguments as one JSON object.',
		});
		return refusal(faults, graph, new Secrets());
	}
	if (fixedInputs)
		sent = withFixed(unwrap(preparer, graph.view(root), sent, ROOT, log), fixedInputs, graph);

	const wasValid = graph.accepts(root, sent);
	const value = preparer.visit(root, sent, ROOT, log, wasValid) as JsonObject;
	const repairedPastLimit = log.notes.total > 0 && (preparer.exceeded ?? exceededLimit(value));
	if (repairedPastLimit || preparer.exceeded) return tooLarge(repairedPastLimit || 'depth');
	if (holdsUnsafe(value)) findLongIntegers(graph, value, faults);
	if (!wasValid || log.notes.total > 0) preparer.explainer.explain(root, value, ROOT, faults);
	if (log.faults.total > 0) faults.addAll(log.faults);

	if (tool.rules.length > 0) {
		const isFaulty = (path: string, field: unknown): boolean =>
			faults.total > 0 && !graph.accepts(graph.input(path) ?? true, field);
		for (const fault of checkRules(tool.rules, {
			args: value,
			timeZone,
			now: Date.now(),
			isFaulty,
		}))
			faults.add(fault);
	}
	if (faults.total > 0)
		return refusal(faults, graph, new Secrets(tool, [args, fixedInputs]), {
			strangers: log.strangers.kept,
			timeZone: assumedZone ?? options.timeZone,
		});
	const undeclared =
		fixedInputs && Object.entries(fixedInputs).filter(([key]) => !graph.view(root).known.has(key));
	return {
		valid: true,
		value: undeclared ? { ...value, ...Object.fromEntries(undeclared) } : value,
		repairs: log.notes.total > 0 ? listRepairs(log.notes) : [],
	};
}
