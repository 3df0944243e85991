// What changed around a tool: how it is reached, what its node does, and how its calls are checked.
import { asObject, canonical } from '../../json';
import { firstError } from '../../toolbox/problem';
import { isKind } from '../../workflow/kinds';
import { traitsOf } from '../../workflow/model/versions';
import type { WorkflowNode } from '../../workflow/model/workflow';
import { isReview, isSearchToolbox } from '../../workflow/wiring';
import { ANYONE, passedThrough, type Listed } from '../listed';
import { ADDED, REMOVED, type Difference } from './change';

/** Each option with its default, and the values that take nothing away from a caller. */
const OPTIONS: Record<string, [fallback: unknown, lenient: unknown[]]> = {
	repair: [true, [true]],
	unknownFields: ['drop', ['drop', 'keep']],
	errorFormat: ['standard', []],
	resultShape: ['auto', []],
	plainResults: ['wrap', []],
	flagErrors: [true, []],
	slowCalls: ['report', []],
	maxBytes: [0, [0]],
	timeout: [0, [0]],
};

/** A limit of 0 is none. */
const isRaised = (before: unknown, after: unknown): boolean =>
	typeof before === 'number' && before > 0 && Number(after) > before;

const checkerOf = ({ node, toolbox }: Listed): WorkflowNode | undefined =>
	isKind(node, 'atdfTool') ? node : toolbox;

function optionOf(checker: WorkflowNode | undefined, name: string, fallback: unknown): unknown {
	const options = checker && {
		...traitsOf(checker).defaults,
		...asObject(checker.parameters.options),
	};
	return options?.[name] ?? fallback;
}

interface Wiring {
	has(listed: Listed): boolean;
	gained: [message: string, breaking: boolean];
	lost: [message: string, breaking: boolean];
}

const WIRINGS: Wiring[] = [
	{
		has: (listed) => listed.toolbox !== undefined && !isKind(listed.node, 'atdfTool'),
		gained: ['the tool is now behind a Toolbox, and answers in envelopes', false],
		lost: ['the tool is no longer behind a Toolbox', true],
	},
	{
		has: (listed) => passedThrough(listed, isSearchToolbox) !== undefined,
		gained: ['the tool is now reached only through call_tool', true],
		lost: ['the tool is no longer reached through call_tool', true],
	},
	{
		has: (listed) => passedThrough(listed, isReview) !== undefined,
		gained: ['a person now has to approve each call', false],
		lost: ['a person no longer has to approve each call', false],
	},
];

function wiringChanges(was: Listed, is: Listed): Difference[] {
	return WIRINGS.filter(({ has }) => has(was) !== has(is)).map(({ has, gained, lost }) => {
		const [message, breaking] = has(is) ? gained : lost;
		return { change: 'option', breaking, message };
	});
}

const hostsOf = ({ routes = [] }: Listed): Set<string> =>
	new Set(routes.flatMap(({ host }) => host ?? []));

/**
 * The triggers and agents that offer `one` and not `other`. A host counts only if both versions of the
 * workflow have it, because otherwise it may just have been renamed.
 */
function hostsOnlyOf(one: Listed, other: Listed): string[] {
	const others = hostsOf(other);
	return [...hostsOf(one)].filter(
		(host) => !others.has(host) && other.workflow?.nodes.some(({ name }) => name === host),
	);
}

const hostChanges = (was: Listed, is: Listed): Difference[] => [
	...hostsOnlyOf(was, is).map((host) => ({
		...REMOVED,
		message: `${REMOVED.message} from "${host}"`,
	})),
	...hostsOnlyOf(is, was).map((host) => ({ ...ADDED, message: `${ADDED.message} to "${host}"` })),
];

/**
 * Reports a changed resource, operation or method, such as "get" to "delete", which the inputs do not
 * show.
 */
function actionChanges(before: WorkflowNode, after: WorkflowNode): Difference[] {
	return ['resource', 'operation', 'method'].flatMap((name): Difference[] => {
		const [old, now] = [before, after].map(({ parameters }) => parameters[name]);
		if (canonical(old) === canonical(now)) return [];
		const message = `the node's ${name} is now ${JSON.stringify(now) ?? 'its default'}`;
		// n8n leaves a default out when it saves, and an export does not say what it is.
		return [{ change: 'option', breaking: old !== undefined && now !== undefined, message }];
	});
}

export function optionChanges(was: Listed, is: Listed): Difference[] {
	if (is.isCompanion) return [];
	// A catalog says nothing of wiring.
	const wirings =
		was.node && is.node
			? [...hostChanges(was, is), ...wiringChanges(was, is), ...actionChanges(was.node, is.node)]
			: [];
	if (!was.toolbox !== !is.toolbox && !isKind(is.node, 'atdfTool')) return wirings;
	const options = Object.entries(OPTIONS).flatMap(([name, [fallback, lenient]]): Difference[] => {
		const [before, after] = [was, is].map((each) => optionOf(checkerOf(each), name, fallback));
		if (before === after) return [];
		const message = `the option ${name} is now ${JSON.stringify(after)}`;
		return [
			{ change: 'option', breaking: !lenient.includes(after) && !isRaised(before, after), message },
		];
	});
	return [...wirings, ...options];
}

function fixedChanges({ fixed: before = {} }: Listed, { fixed: after = {} }: Listed): Difference[] {
	return Object.keys({ ...before, ...after }).flatMap((field): Difference[] => {
		if (canonical(before[field]) === canonical(after[field])) return [];
		// A value may be a secret, so it is not shown.
		const now = field in before ? 'has another fixed value' : 'is now fixed';
		const message = `"${field}" ${field in after ? now : 'is no longer fixed'}`;
		return [{ change: 'option', field, breaking: true, message }];
	});
}

export function guardChanges(was: Listed, is: Listed): Difference[] {
	if (!was.node || !is.node) return [];
	const [before, after] = [was, is].map(({ problems = [] }) => firstError(problems)?.message);
	const changes = fixedChanges(was, is);
	if (was.unreadRows && is.unreadRows && was.unreadRows !== is.unreadRows)
		changes.push({
			change: 'rule',
			breaking: true,
			message: 'its rules or Fixed Inputs have changed',
		});
	// A description that cannot be read is reported as that.
	if (before === after || [was.format, is.format].includes('unreadable')) return changes;
	const message = after ? `every call is now refused. ${after}` : 'its calls are no longer refused';
	return [...changes, { change: 'option', breaking: after !== undefined, message }];
}

/** Who has gained or lost a tool under Who May Call. `was` is missing for a tool that is new. */
export function roleChanges(was: Listed | undefined, is: Listed): Difference[] {
	const [before, after] = [was ? was.roles : [], is.roles];
	if (!before || !after || is.isCompanion) return [];
	const told = (role: string, isGained: boolean): Difference => {
		const ofAnyone = isGained
			? 'every caller may now call it'
			: 'it is now only for the roles under Who May Call';
		const ofRole = `the role "${role}" may ${isGained ? 'now' : 'no longer'} call it`;
		return { change: 'access', breaking: !isGained, message: role === ANYONE ? ofAnyone : ofRole };
	};
	const gained = after.filter((role) => !before.includes(role) && (was || role !== ANYONE));
	const lost = before.filter((role) => !after.includes(role) && !gained.includes(ANYONE));
	return [...gained.map((role) => told(role, true)), ...lost.map((role) => told(role, false))];
}
