// Plays scenes under one host. What it saw of a scene is a take: `{ received, read, paused }`.
const { randomUUID } = require('node:crypto');
const { until } = require('../../../scripts/host/processes');
const { LANGCHAIN, chain, node } = require('../../../scripts/host/workflows');
const { AGENT_3, VENDOR_NODES } = require('../agents');
const { serve } = require('../n8n');
const { publishServer } = require('../server');
const { openChat } = require('./chat');

const SECONDS_FOR_A_RUN = 120;
const isRunning = ({ status }) => ['new', 'running'].includes(status);
const newTake = () => ({ received: [], read: [], paused: false });

async function overMcp({ client, far }, workflowId, mcp) {
	const seen = new Set();
	async function hasPaused() {
		const ended = await until('the executions to end', async () => {
			const { results } = await client.executions(workflowId);
			return !results.some(isRunning) && results;
		});
		const paused = ended.filter(({ id, status }) => status === 'waiting' && !seen.has(id));
		for (const { id } of paused) seen.add(id);
		return paused.length > 0;
	}
	const call = ({ name, args }) =>
		mcp.call(name, args).then(
			({ text }) => text,
			(error) => error.message,
		);

	async function play(scenes) {
		const takes = [];
		for (const { rounds } of scenes) {
			const take = newTake();
			far.onRequest = (request) => take.received.push(request);
			for (const calls of rounds) take.read.push(...(await Promise.all(calls.map(call))));
			takes.push(take);
		}
		takes.at(-1).paused = await hasPaused();
		return takes;
	}
	const listed = await mcp.list();
	return { play, list: () => listed };
}

async function underAgent({ client, far, agents }, version, tools) {
	const chat = node(
		'Chat Trigger',
		`${LANGCHAIN}.chatTrigger`,
		1.5,
		{ public: true, options: { responseMode: 'responseNodes' } },
		{ webhookId: randomUUID() },
	);
	const { id, post } = await agents.agentWith(version, tools, {
		responseMode: 'onReceived',
		options: { maxIterations: 50 },
		before: (hook, agent) => [...chain(hook, agent), [chat, agent]],
	});
	let lastId, offered;

	/**
	 * Waits until the run has ended, or is paused for good, and answers its questions. Only AI Agent 3 can go on
	 * after a pause. `isDone` says that the model has had its last request.
	 */
	async function follow({ isDone, onPause, inChat }) {
		let looks = 0;
		let answered;
		async function hasEnded() {
			// Each look costs n8n time, so most are skipped while nothing seems to have happened.
			if (!isDone() && far.questions.length === 0 && ++looks % 5 > 0) return false;
			const asked = far.questions.length;
			const [execution] = (await client.executions(id)).results;
			if (execution?.id === lastId || isRunning(execution)) return false;
			if (execution.status !== 'waiting') return execution;
			onPause();
			if (version !== AGENT_3) return execution;
			if (inChat || execution.stoppedAt === answered || asked < far.questions.length) return false;
			if (asked === 0) return execution;
			answered = execution.stoppedAt;
			await far.questions.shift()();
			return false;
		}
		lastId = (await until('the run to end', hasEnded, SECONDS_FOR_A_RUN)).id;
	}

	async function play(scenes) {
		const takes = scenes.map(newTake);
		const steps = scenes.flatMap(({ rounds }, index) =>
			rounds.map((calls) => ({ calls, take: takes[index] })),
		);
		const rounds = steps.map(({ calls }) => calls.map(({ name, args }) => [name, args]));
		const script = JSON.stringify(rounds);
		const isOurs = ({ messages }) => messages.some(({ content }) => content === script);
		// The model is asked once before each round, so its requests tell which round is being played.
		const round = () => agents.model.requests.filter(isOurs).length - 1;
		const current = () => (steps[round()] ?? steps.at(-1)).take;
		far.onRequest = (request) => current().received.push(request);
		agents.model.requests.length = 0;

		const [{ inChat }] = scenes;
		const socket = inChat && (await openChat(client, chat, { rounds }, far.onRequest));
		if (!inChat) await post({ rounds });
		await follow({
			inChat,
			isDone: () => round() === steps.length,
			onPause: () => (current().paused = true),
		}).finally(() => socket?.terminate());

		const { messages, offered: listed } = agents.conversation(rounds);
		offered ??= listed;
		for (const [step, { calls, take }] of steps.entries())
			for (const index of calls.keys())
				take.read.push(
					messages.find((each) => each.tool_call_id === `call_${step}_${index}`)?.content ?? null,
				);
		return takes;
	}
	const list = () =>
		offered.map(({ function: { name, description, parameters } }) => ({
			name,
			description,
			inputSchema: parameters,
		}));
	return { play, list };
}

/** Each host publishes a workflow with the tools, and gives `play` and `list`. */
const HOSTS = {
	async 'MCP Server Trigger'(stage, tools) {
		const mcp = await serve(tools, stage.client);
		return overMcp(stage, mcp.id, mcp);
	},
	async 'ATDF MCP Server'(stage, tools) {
		const server = await publishServer(stage.client, tools);
		return overMcp(stage, server.id, await server.connect());
	},
	'Agent 2.2': (stage, tools) => underAgent(stage, 2.2, tools),
	'Agent 3': (stage, tools) => underAgent(stage, AGENT_3, tools),
	...Object.fromEntries(
		VENDOR_NODES.map((name) => [name, (stage, tools) => underAgent(stage, name, tools)]),
	),
};

module.exports = { HOSTS };
