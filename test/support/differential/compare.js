// Compares the two takes of a scene: what the far end received, what the model read, whether the run paused
// and how the tools were listed.
const { isDeepStrictEqual } = require('node:util');

/** Times and IDs differ between any two runs. */
const steady = (text) =>
	text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z|\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b/g, '…');

function parsed(text) {
	try {
		return JSON.parse(text);
	} catch {
		return text;
	}
}

/** The envelope that a model read, or undefined. AI Agent 3 puts it in a list. */
function envelopeIn(text) {
	const [first] = [parsed(steady(text ?? ''))].flat();
	return first?.meta?.tool ? first : undefined;
}

/** The values in a result, out of n8n's wrappings: JSON text, lists, `response` and MCP's text blocks. */
function valuesIn(result) {
	if (typeof result === 'string' && parsed(result) !== result) return valuesIn(parsed(result));
	if (result === '' || result === undefined) return [];
	if (Array.isArray(result)) return result.flatMap(valuesIn);
	if (result?.response !== undefined) return valuesIn([result.structuredContent, result.response]);
	return result?.type === 'text' ? valuesIn(result.text) : [result];
}

/** `text` is what a remote MCP server wrote beside its structured content. */
const valuesOf = ({ data: { text, ...data } }) =>
	valuesIn([data.items ?? data.value ?? data, text]);

/** A tool's text and inputs. Hosts write the schema's dialect, and whether it is closed, in their own ways. */
const listingOf = ({ description, inputSchema }) =>
	JSON.parse(
		JSON.stringify({ description, inputSchema }, (key, value) =>
			['$schema', 'additionalProperties'].includes(key) ? undefined : value,
		),
	);

/** Two failures are the same when both give the reason that the scene names. */
function readsSame({ says }, bare, boxed) {
	const [own, envelope] = [bare, boxed].map(envelopeIn);
	if (bare === null || !envelope) return false;
	if (own) return isDeepStrictEqual([own.status, own.data], [envelope.status, envelope.data]);
	if (envelope.status === 'error') return bare.includes(says) && boxed.includes(says);
	return isDeepStrictEqual(valuesIn(steady(bare)), valuesOf(envelope));
}

/** All that an allowed difference needs to know of a scene's two takes. */
function compare(host, scene, bare, boxed) {
	const calls = scene.rounds.flat();
	const envelopes = boxed.read.map(envelopeIn);
	const same = {
		// The requests of two calls at once may arrive in any order.
		received: isDeepStrictEqual(bare.received.toSorted(), boxed.received.toSorted()),
		read: calls.every((call, index) => readsSame(call, bare.read[index], boxed.read[index])),
		paused: bare.paused === boxed.paused,
		listed: isDeepStrictEqual(bare.listed.map(listingOf), boxed.listed.map(listingOf)),
	};
	// Two takes would be the same, too, if both were broken.
	const goesAsWritten =
		boxed.received.join('\n').includes(scene.sends ?? '') &&
		calls.every(
			({ status, says }, index) =>
				envelopes[index]?.status === status && JSON.stringify(envelopes[index].data).includes(says),
		);
	const differsIn = Object.keys(same).filter((aspect) => !same[aspect]);
	return { host, calls, bare, boxed, envelopes, differsIn, goesAsWritten };
}

module.exports = { compare, valuesIn };
