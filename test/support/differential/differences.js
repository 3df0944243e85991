// Every way in which a tool may behave differently behind a Toolbox. docs/toolbox-limits.md is this list.
const { isDeepStrictEqual } = require('node:util');
const { valuesIn } = require('./compare');

const [CHECKS, ENVELOPES, HOSTS] = ['Checked arguments', 'Envelopes', 'What a host cannot do'];

const only = (aspect, { differsIn }) => differsIn.join() === aspect;
const allGive = (code, { envelopes }, words = '') =>
	envelopes.every((each) => each?.data.code === code && each.data.message.includes(words));
const ranNothing = ({ boxed }) => boxed.received.length === 0 && !boxed.paused;
const refuses = (seen, advice) => allGive('TOOL_MISCONFIGURED', seen, advice) && ranNothing(seen);
const startsAndAnswers = (seen) =>
	allGive('TOOL_WAITING', seen) && seen.boxed.received.length === 1 && !seen.boxed.paused;
/** The person's answer does not reach the model without a Toolbox either. */
const hostCannotWait = ({ host, calls, bare }) =>
	host !== 'Agent 3' && !bare.read.some((text) => text?.includes(calls[0].says));
const losesRequests = ({ bare, boxed }) =>
	bare.received.length < boxed.received.length &&
	bare.received.every((request) => boxed.received.includes(request));
const listsOtherInputs = ({ calls, bare }) =>
	Object.keys(calls[0].args).some((name) => !(name in bare.listed[0].inputSchema.properties));
const isFailure = ({ calls }) => calls.every(({ status }) => status === 'error');

/**
 * `fits` gets what `compare` saw. A scene has to name the entry in its `may`, unless the entry has `inAnyScene`.
 * Only an entry with `withholds` excuses a scene that does not go as it is written.
 */
const DIFFERENCES = {
	repaired: {
		group: CHECKS,
		title: 'An argument with one clear meaning is repaired',
		reason: 'Without a Toolbox, the MCP Server Trigger and AI Agent 2 refuse such a call.',
		fits: ({ envelopes, bare }) => envelopes[0].meta.repairs && bare.received.length === 0,
	},
	refused: {
		group: CHECKS,
		title: 'An invalid call never reaches the tool',
		reason: 'Without a Toolbox, n8n may run the tool anyway, or end the run of the agent.',
		fits: (seen) => allGive('VALIDATION_ERROR', seen) && ranNothing(seen),
	},
	unknown: {
		group: CHECKS,
		title: 'An unknown argument is refused',
		reason: 'Without a Toolbox, n8n drops it, and the model believes that it was used.',
		fits: (seen) => allGive('VALIDATION_ERROR', seen) && ranNothing(seen),
	},
	wholeArguments: {
		group: CHECKS,
		title: 'The tool gets the arguments that were checked',
		reason:
			'Without a Toolbox, n8n can send that object empty, and can give the filter the value of an earlier call.',
		fits: (seen) =>
			only('received', seen) && seen.bare.received.length === seen.boxed.received.length,
	},

	reason: {
		group: ENVELOPES,
		title: 'A failure has a code and a reason',
		reason: 'Without a Toolbox, the model often reads only a stock sentence, or an empty text.',
		inAnyScene: true,
		fits: (seen) => only('read', seen) && isFailure(seen) && !seen.bare.read.includes(null),
	},
	goesOn: {
		group: ENVELOPES,
		title: 'A failure does not end the run of the agent',
		reason: 'The model gets an envelope for every call, so that it can try something else.',
		fits: (seen) => only('read', seen) && isFailure(seen) && seen.bare.read.includes(null),
	},
	nothing: {
		group: ENVELOPES,
		title: 'Finding nothing is a success',
		reason: 'Without a Toolbox, Call n8n Workflow Tool reports a result without items as an error.',
		fits: (seen) =>
			only('read', seen) && isDeepStrictEqual(seen.envelopes[0].data, { items: [], count: 0 }),
	},
	cut: {
		group: ENVELOPES,
		title: 'A long result is cut',
		reason: 'The limit exists because clients refuse or cut longer results themselves.',
		fits(seen) {
			const [{ data, meta }] = seen.envelopes;
			const first = valuesIn(seen.bare.read).slice(0, data.items.length);
			return only('read', seen) && meta.truncated && isDeepStrictEqual(data.items, first);
		},
	},
	files: {
		group: ENVELOPES,
		title: 'A download has no data',
		reason: "Without a Toolbox, the model reads the tool's own input as if that were the result.",
		fits: (seen) => only('read', seen) && isDeepStrictEqual(seen.envelopes[0].data, {}),
	},

	cannotWait: {
		group: HOSTS,
		title: 'A tool that waits for a person is refused, except under AI Agent 3',
		reason:
			"The reason is that only AI Agent 3 can pause and then give the person's answer to the model. It needs the workflow's **Execution Order** to be v1, which is the default.",
		withholds: true,
		fits: (seen) =>
			hostCannotWait(seen) &&
			refuses(seen, seen.host === 'Agent 2.2' ? 'a new AI Agent node' : 'Slow Calls set to Job'),
	},
	stillWaiting: {
		group: HOSTS,
		title: 'A sub-workflow that pauses gives no result, except under AI Agent 3',
		reason: 'The reason is that the other hosts need an answer before the sub-workflow has ended.',
		withholds: true,
		fits: (seen) => hostCannotWait(seen) && startsAndAnswers(seen),
	},
	oldSubAgent: {
		group: HOSTS,
		title: 'An old sub-agent is stopped when one of its tools pauses',
		reason:
			'If it were not stopped, the old sub-agent (AI Agent Tool 2.2) would call its next tool as if the approval had come.',
		withholds: true,
		fits: startsAndAnswers,
	},
	timeout: {
		group: HOSTS,
		title: 'With a Timeout, no tool can pause the agent',
		reason: 'The reason is that n8n cannot put a time limit on a call that may pause.',
		withholds: true,
		fits: (seen) => refuses(seen, 'Remove the Timeout') || startsAndAnswers(seen),
	},
	newSession: {
		group: HOSTS,
		title: 'With a Timeout, a remote MCP server loses its session under AI Agent 3',
		reason: 'The reason is that n8n keeps the session only for calls that it runs itself.',
		withholds: true,
		fits: (seen) => only('read', seen) && seen.envelopes.at(-1).data.value === 'No cart',
	},
	sharedItem: {
		group: HOSTS,
		title: 'A tool that waits cannot read its whole input item',
		reason:
			"The reason is that AI Agent 3 adds the model's arguments to `$json`. Your message would then show the model's values as if they were your own data.",
		withholds: true,
		fits: (seen) => refuses(seen, 'Replace $json'),
	},
	cannotRun: {
		group: HOSTS,
		title: 'Some calls work only behind a Toolbox',
		reason: 'The reason is that the Toolbox runs these tools itself where the host cannot.',
		fits: (seen) => losesRequests(seen) || (only('listed', seen) && listsOtherInputs(seen)),
	},
};

/** The name of the allowed difference that explains what was seen, if there is one. */
const explanationOf = ({ may = [] }, seen) =>
	Object.keys(DIFFERENCES).find((name) => {
		const { inAnyScene, withholds, fits } = DIFFERENCES[name];
		return (inAnyScene || may.includes(name)) && (seen.goesAsWritten || withholds) && fits(seen);
	});

module.exports = { DIFFERENCES, explanationOf };
