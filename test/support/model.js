// A scripted model on loopback, behind the APIs of several vendors. It calls the tools that the user's message lists, then ends.
const { once } = require('node:events');
const http = require('node:http');
const { json } = require('node:stream/consumers');
const { VENDORS, asChat } = require('./vendors');

function reply({ messages }) {
	const rounds = JSON.parse(messages.find(({ role }) => role === 'user').content);
	// Agent 3 replays calls of one round as several messages, so answers are counted, not rounds.
	let answered = messages.filter(({ role }) => role === 'tool').length;
	const round = rounds.findIndex((calls) => (answered -= calls.length) < 0);
	if (!rounds[round]) return { role: 'assistant', content: 'Done.' };
	const tool_calls = rounds[round].map(([name, args], index) => ({
		index,
		id: `call_${round}_${index}`,
		type: 'function',
		function: { name, arguments: JSON.stringify(args) },
	}));
	return { role: 'assistant', content: '', tool_calls };
}

function answerAs(vendor, body, { url }, response, requests) {
	const read = vendor.read(body);
	const faults = read.tools.flatMap(vendor.faults);
	const headers = { 'content-type': 'application/json' };
	if (faults.length > 0)
		return response
			.writeHead(400, headers)
			.end(JSON.stringify({ error: { message: faults.join() } }));
	const chat = asChat(read);
	requests.push(chat);
	const text = JSON.stringify(vendor.write(reply(chat).tool_calls ?? []));
	response.writeHead(200, headers).end(url.includes('alt=sse') ? `data: ${text}\n\n` : text);
}

async function startModel() {
	const requests = [];
	async function serve(request, response) {
		const body = await json(request);
		if (request.url.endsWith('/embeddings')) {
			const embedding = Buffer.from(new Float32Array([1, 0]).buffer).toString('base64');
			response.setHeader('content-type', 'application/json');
			return response.end(JSON.stringify({ data: [body.input].flat().map(() => ({ embedding })) }));
		}
		const vendor = VENDORS.find(({ path }) => path.test(request.url));
		// A caller that wants a stream from the Responses API falls back on chat completions.
		if (vendor && body.stream) return response.writeHead(404).end();
		if (vendor) return answerAs(vendor, body, request, response, requests);
		requests.push(body);
		const message = reply(body);
		const completion = (choice) =>
			JSON.stringify({
				id: 'c',
				model: body.model,
				choices: [
					{ index: 0, finish_reason: message.tool_calls ? 'tool_calls' : 'stop', ...choice },
				],
			});
		response.setHeader('content-type', body.stream ? 'text/event-stream' : 'application/json');
		response.end(
			body.stream
				? `data: ${completion({ delta: message })}\n\ndata: [DONE]\n\n`
				: completion({ message }),
		);
	}
	const server = http.createServer((request, response) =>
		serve(request, response).catch((error) => response.writeHead(400).end(error.message)),
	);
	await once(server.listen(0, '127.0.0.1'), 'listening');
	return {
		url: `http://127.0.0.1:${server.address().port}/v1`,
		requests,
		stop: () => server.close().closeAllConnections(),
	};
}

module.exports = { startModel };
