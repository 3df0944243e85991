// Everything that the tools of the differential test talk to, on loopback. A word in the request chooses the
// answer: "broken" fails, "nothing" finds nothing, and "slow" is answered after a call that was sent with it.
const { setTimeout: sleep } = require('node:timers/promises');
const { useApi } = require('../api');
const { useRemoteServer } = require('./remote-server');

const REASON = 'The shelf has collapsed';
const BROWSER = { 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0' };

/** A service that fails with `REASON`, and otherwise gives `shape` of the words that it found. */
const finding = (wordIn, shape) => async (request) => {
	const word = wordIn(request);
	if (word === 'slow') await sleep(50);
	if (word === 'broken') return [400, { message: REASON }];
	return [200, shape(word === 'nothing' ? [] : [word])];
};
const inQuery =
	(name) =>
	({ query }) =>
		query.get(name);
const rows = (words) => words.map((word) => ({ word }));

const ODD_ANSWERS = {
	sorry: [200, { error: REASON }],
	long: [200, Array.from({ length: 600 }, (_, id) => ({ id, text: 'x'.repeat(80) }))],
	longer: [200, Array.from({ length: 1200 }, (_, id) => ({ id, text: 'x'.repeat(80) }))],
	picture: [200, 'PNG', { 'content-type': 'image/png' }],
	rows: [
		200,
		[
			{ id: 8, status: 'error' },
			{ id: 9, error: 'Paper jam' },
		],
	],
};

const runQuery = finding(
	({ json }) => json.variables.word,
	(found) => ({ data: { found } }),
);
const graphQl = (request) =>
	request.json.variables.word === 'wrong'
		? [200, { errors: [{ message: REASON }] }]
		: runQuery(request);

/** A word's vector is its character codes, so the store can tell what was asked. */
function embed({ json }) {
	const vectorOf = (text) => Buffer.from(Float32Array.from(Buffer.from(text)).buffer);
	const data = [json.input]
		.flat()
		.map((text) => ({ embedding: vectorOf(text).toString('base64') }));
	return [200, { data }];
}

/** A model that answers with the documents that it was shown. */
function answerFromDocuments({ json }) {
	const content = /About \w+/.exec(JSON.stringify(json.messages))?.[0] ?? 'I do not know.';
	const message = { role: 'assistant', content };
	const choices = [
		{ index: 0, finish_reason: 'stop', [json.stream ? 'delta' : 'message']: message },
	];
	const completion = { id: 'c', model: json.model, choices };
	if (!json.stream) return [200, completion];
	const events = `data: ${JSON.stringify(completion)}\n\ndata: [DONE]\n\n`;
	return [200, events, { 'content-type': 'text/event-stream' }];
}

/** `far.onRequest` hears of each request. `far.questions` has a function that answers each open question. */
function useFarEnd() {
	const far = { questions: [], onRequest() {} };
	const ask = (url, init) => far.questions.push(() => fetch(url, { headers: BROWSER, ...init }));

	function telegram({ json }) {
		if (json.text.includes('unsent')) return [400, { description: REASON }];
		const wanted = `approved=${!json.text.includes('unwanted')}`;
		ask(json.reply_markup.inline_keyboard.flat().find(({ url }) => url.includes(wanted)).url);
		return [200, { ok: true, result: { message_id: 1 } }];
	}
	function dispatch({ json }) {
		ask(json.inputs.resumeUrl, {
			method: 'POST',
			headers: { ...BROWSER, 'content-type': 'application/json' },
			body: JSON.stringify({ deployed: json.ref }),
		});
		return [200, {}];
	}
	function approval({ query }) {
		ask(`${query.get('resume')}&approved=granted`);
		return [200, {}];
	}
	const shop = (name) => (request) =>
		ODD_ANSWERS[request.query.get(name)] ?? finding(inQuery(name), rows)(request);

	const services = [
		[/^\/shop/, shop('word')],
		[/^\/approval/, approval],
		[/^\/telegram/, telegram],
		[/^\/github.*dispatches/, dispatch],
		[/^\/github/, shop('labels')],
		[/^\/graphql/, graphQl],
		[
			/^\/searxng/,
			finding(inQuery('q'), (words) => ({ results: words.map((title) => ({ title })) })),
		],
		[/^\/openai\/embeddings/, embed],
		[/^\/openai\/chat/, answerFromDocuments],
		[
			/^\/supabase/,
			finding(
				({ json }) => String.fromCharCode(...json.query_embedding),
				(words) => words.map((word) => ({ id: 1, content: `About ${word}`, metadata: {} })),
			),
		],
	];

	/** Each execution has its own address to resume at, and whether a model streams is up to its caller. */
	const comparable = (text) =>
		text
			.replace(/webhook-waiting(\/|%2F)[^"\s]*/g, 'webhook-waiting')
			.replace(/,"stream":\w+|,"stream_options":{.*?}/g, '');

	far.api = useApi(({ method, url, headers, body }) => {
		far.onRequest(comparable([method, url, headers.authorization, body].filter(Boolean).join(' ')));
		const { pathname, searchParams: query } = new URL(url, far.api.url);
		const [, service] = services.find(([pattern]) => pattern.test(pathname));
		return service({ query, json: body && JSON.parse(body) });
	});
	far.remote = useRemoteServer(REASON, (call) => far.onRequest(call));
	return far;
}

module.exports = { REASON, useFarEnd };
