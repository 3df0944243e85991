// Every way in which a tool may behave differently behind a Toolbox. docs/toolbox.md tells users of each.
const { isDeepStrictEqual } = require('node:util');
const { valuesIn } = require('./compare');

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
	// An argument with one clear meaning is repaired.
	repaired: {
		fits: ({ envelopes, bare }) => envelopes[0].meta.repairs && bare.received.length === 0,
	},
	// An invalid call never reaches the tool.
	refused: {
		fits: (seen) => allGive('VALIDATION_ERROR', seen) && ranNothing(seen),
	},
	// An unknown argument is refused.
	unknown: {
		fits: (seen) => allGive('VALIDATION_ERROR', seen) && ranNothing(seen),
	},
	// The tool gets the arguments that were checked.
	wholeArguments: {
		fits: (seen) =>
			only('received', seen) && seen.bare.received.length === seen.boxed.received.length,
	},

	// A failure has a code and a reason.
	reason: {
		inAnyScene: true,
		fits: (seen) => only('read', seen) && isFailure(seen) && !seen.bare.read.includes(null),
	},
	// A failure does not end the run of the agent.
	goesOn: {
		fits: (seen) => only('read', seen) && isFailure(seen) && seen.bare.read.includes(null),
	},
	// Finding nothing is a success.
	nothing: {
		fits: (seen) =>
			only('read', seen) && isDeepStrictEqual(seen.envelopes[0].data, { items: [], count: 0 }),
	},
	// A long result is cut.
	cut: {
		fits(seen) {
			const [{ data, meta }] = seen.envelopes;
			const first = valuesIn(seen.bare.read).slice(0, data.items.length);
			return only('read', seen) && meta.truncated && isDeepStrictEqual(data.items, first);
		},
	},
	// A download has no data.
	files: {
		fits: (seen) => only('read', seen) && isDeepStrictEqual(seen.envelopes[0].data, {}),
	},

	// A tool that waits for a person is refused, except under AI Agent 3.
	cannotWait: {
		withholds: true,
		fits: (seen) =>
			hostCannotWait(seen) &&
			refuses(seen, seen.host === 'Agent 2.2' ? 'a new AI Agent node' : 'Slow Calls set to Job'),
	},
	// A sub-workflow that pauses gives no result, except under AI Agent 3.
	stillWaiting: {
		withholds: true,
		fits: (seen) => hostCannotWait(seen) && startsAndAnswers(seen),
	},
	// An old sub-agent is stopped when one of its tools pauses.
	oldSubAgent: {
		withholds: true,
		fits: startsAndAnswers,
	},
	// With a Timeout, no tool can pause the agent.
	timeout: {
		withholds: true,
		fits: (seen) => refuses(seen, 'Remove the Timeout') || startsAndAnswers(seen),
	},
	// With a Timeout, a remote MCP server loses its session under AI Agent 3.
	newSession: {
		withholds: true,
		fits: (seen) => only('read', seen) && seen.envelopes.at(-1).data.value === 'No cart',
	},
	// A tool that waits cannot read its whole input item.
	sharedItem: {
		withholds: true,
		fits: (seen) => refuses(seen, 'Replace $json'),
	},
	// Some calls work only behind a Toolbox.
	cannotRun: {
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
