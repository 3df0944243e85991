import { effectOf } from '../description/effect';
import { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { isObject, type JsonObject } from '../json';
import { exceededLimit } from '../limits';
import { graphOf, SchemaGraph } from '../schema/graph';
import { exactJson } from '../values/exact';
import { clip, fold } from '../words';
import { pathOf, ROOT, Tally, type Fault } from './check/faults';
import { findLongIntegers, holdsUnsafe } from './check/long-integers';
import { checkRules, forCaller } from './check/rules';
import { meansUnset } from './keys/placeholders';
import { refusal, tooLarge, type Refused } from './messages/refusal';
import { Preparer } from './repair';
import { unwrap } from './repair/object';
import { Log, type RepairNote, type UnknownFields } from './repair/walk';

/** How `validateArguments` treats a call. Every option may be left out. */
export interface ValidateOptions {
	/**
	 * Whether to repair what has only one possible meaning, such as "5" for an integer or `dryRun`
	 * for `dry_run`. Default: true.
	 */
	repair?: boolean;
	/** What happens to undeclared keys. Default: `drop`. */
	unknownFields?: UnknownFields;
	/** The IANA time zone of `today`, of dates in rules, and of `time_zone: workflow`. Default: UTC. */
	timeZone?: string;
	/** Values that replace whatever the caller sends under these names, in any naming style. */
	fixedInputs?: JsonObject;
	/** Whether a blank text counts as left out. It stays for an input that has `minLength: 0` or takes null. */
	blankIsUnset?: boolean;
	/**
	 * Whether the model is told to ask the user about an amount, count or date that is past its bound, instead
	 * of being offered another. It has no effect on a tool that only reads.
	 */
	asksUser?: boolean;
}

/** Arguments that passed. Give `value` to the tool. `repairs` says in words what was repaired. */
export interface Accepted {
	valid: true;
	value: JsonObject;
	repairs: string[];
}

/**
 * What `validateArguments` returns. If `valid` is true, `value` has the arguments for the tool.
 * Otherwise `errors` says what to correct.
 */
export type Validation = Accepted | Refused;

const LISTED_REPAIRS = 10;

function listRepairs({ kept, total }: Tally<RepairNote>): string[] {
	const repairs = kept
		.slice(0, LISTED_REPAIRS)
		.map(({ at, text }) => `${clip(pathOf(at), 60)}: ${clip(text, 80)}`);
	return total > LISTED_REPAIRS ? [...repairs, `and ${total - LISTED_REPAIRS} more`] : repairs;
}

/**
 * Replaces the caller's arguments with the declared fixed inputs. This comes before validation, so
 * that the schema and the rules check the fixed values.
 */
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

/**
 * Repairs one call's arguments, fills in defaults, and checks them against the tool's schema and
 * rules. Faulty arguments are returned as `valid: false`, not thrown. `args` is never changed.
 */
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
		tool,
		repair,
		unknownFields,
		fixedInputs,
		assumedZone,
		options.blankIsUnset,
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
	if (fixedInputs && Object.keys(fixedInputs).length > 0)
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
		const rules = fixedInputs ? tool.rules.map((rule) => forCaller(rule, fixedInputs)) : tool.rules;
		for (const fault of checkRules(rules, { args: value, timeZone, now: Date.now(), isFaulty }))
			faults.add(fault);
	}
	if (faults.total > 0)
		return refusal(faults, graph, new Secrets(tool, [args, fixedInputs]), {
			tool,
			strangers: log.strangers.kept,
			timeZone: assumedZone ?? options.timeZone,
			asksUser: options.asksUser && effectOf(tool) !== 'reads',
		});
	const undeclared =
		fixedInputs && Object.entries(fixedInputs).filter(([key]) => !graph.view(root).known.has(key));
	return {
		valid: true,
		value: undeclared ? { ...value, ...Object.fromEntries(undeclared) } : value,
		repairs: log.notes.total > 0 ? listRepairs(log.notes) : [],
	};
}
