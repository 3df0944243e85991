// One line of advice for a tool whose counts show a plain pattern. The first pattern that fits decides.
import { count } from '../../words';
import { mostFirst, NOT_RUN, type CallCounts } from './call';
import { UNKNOWN_INPUT } from './names';

type AdviceRule = (counts: CallCounts) => string | undefined;

/** Fewer cases than this may be chance. */
const FEWEST_CASES = 3;

const isMostOf = (part: number, whole: number): boolean => part >= FEWEST_CASES && part > whole / 2;

const misconfigured: AdviceRule = ({ codes }) => {
	const amount = codes.get('TOOL_MISCONFIGURED');
	if (!amount) return undefined;
	return `The tool was misconfigured in ${count(amount, 'call')}: open its node and click Execute step to see why.`;
};

const oneInput: AdviceRule = ({ inputs, refusals, failed }) => {
	const [input, amount = 0] = mostFirst(inputs)[0] ?? [];
	if (!isMostOf(amount, refusals) || refusals < failed / 2) return undefined;
	const start = `${amount} of ${refusals} refusals are about`;
	return input === UNKNOWN_INPUT
		? `${start} a name that is not a known input: open an example to see what was sent.`
		: `${start} ${input}: give an example in its description.`;
};

/** What to do when most of a tool's failures have this code. */
const BY_CODE = new Map([
	['TOOL_NOT_FOUND', 'name a tool that does not exist: check whether one was renamed or removed.'],
	[NOT_RUN, 'were turned away by n8n: connect the tool to an ATDF Toolbox, which says why.'],
	['TOOL_EXECUTION_FAILED', "are in the tool's own work: open an example to see the cause."],
	['EMPTY_TOOL_RESPONSE', 'are empty results: open an example to see where the items ran out.'],
]);

const oneCode: AdviceRule = ({ codes, failed }) => {
	const [code = '', amount = 0] = mostFirst(codes)[0] ?? [];
	const advice = isMostOf(amount, failed) ? BY_CODE.get(code) : undefined;
	return advice && `${amount} of ${failed} failures ${advice}`;
};

const manyRepairs: AdviceRule = ({ repaired, calls }) =>
	isMostOf(repaired, calls)
		? `${repaired} of ${calls} calls needed a repair: give an example of each input in its description.`
		: undefined;

const cutResults: AdviceRule = ({ cut, calls }) =>
	cut > 0
		? `The result was cut in ${cut} of ${count(calls, 'call')}: choose its result fields, so that the model gets fewer fields and more rows.`
		: undefined;

const RULES = [misconfigured, oneInput, oneCode, cutResults, manyRepairs];

export const adviceOn: AdviceRule = (counts) => RULES.map((rule) => rule(counts)).find(Boolean);
