// n8n's Agents tab runs a tool node by itself, without a workflow around it.
const { selector } = require('../../scripts/host/workflows');
const { useAgents } = require('../support/agents');
const { n8n, N8N_MAJOR, unique } = require('../support/n8n');
const { publishEcho } = require('../support/server');

const BOOK = 'description: Books a room.\ninputs:\n  - { name: guests, type: integer, maximum: 4 }';

(N8N_MAJOR > 1 ? describe : describe.skip)('in the Agents tab', () => {
	const agents = useAgents(() => n8n);
	const rounds = [
		[['book', { guests: '2' }]],
		[['book', { guests: 2, colour: 'red' }]],
		[['slow', {}]],
		[['box', {}]],
	];
	let offered, answers;

	beforeAll(async () => {
		const workflowId = selector(await publishEcho(n8n));
		const nodeTool = (name, type, nodeTypeVersion, nodeParameters) => ({
			type: 'node',
			name,
			node: { nodeType: `n8n-nodes-atdf.${type}`, nodeTypeVersion, nodeParameters },
		});
		const tool = (name, options) =>
			nodeTool(name, 'atdfTool', 4, {
				describeWith: 'atdf',
				description: BOOK,
				workflowId,
				options,
			});
		const name = unique('agent');
		const schema = {
			name,
			model: 'openai/test',
			credential: agents.credentials().openAiApi.id,
			instructions: 'Call the tools.',
			tools: [
				tool('book', {}),
				tool('slow', { slowCalls: 'job' }),
				nodeTool('box', 'atdfToolbox', 3, {}),
			],
		};
		const path = `/projects/${(await n8n.rest('GET', '/projects/personal')).id}/agents/v2`;
		const { id } = await n8n.rest('POST', path, { name, schema });
		const response = await fetch(`${n8n.url}/rest${path}/${id}/chat`, {
			method: 'POST',
			headers: { 'content-type': 'application/json', cookie: n8n.cookie },
			body: JSON.stringify({ message: JSON.stringify(rounds) }),
		});
		expect(await response.text()).not.toContain('"type":"error"');
		const conversation = agents.conversation(rounds);
		offered = Object.fromEntries(
			conversation.offered.map((each) => [each.function.name, each.function.parameters]),
		);
		answers = conversation.texts.map((text) => JSON.parse(text).data[0].json.response.data);
	});

	test("the model reads a tool's description and its inputs", () => {
		expect(offered.book).toMatchObject({
			description: 'Books a room.',
			properties: { guests: { type: 'integer', maximum: 4 } },
			required: ['guests'],
		});
	});

	test('arguments are repaired, and an unknown one is refused', () => {
		expect(answers.slice(0, 2)).toMatchObject([
			{ guests: 2 },
			{ code: 'VALIDATION_ERROR', details: { field: 'colour' } },
		]);
	});

	test('a job and a Toolbox say that they do not work there', () => {
		const words = expect.stringContaining("n8n's Agents tab");
		expect([offered.slow.description, offered.box.description]).toEqual([words, words]);
		expect(answers.slice(2)).toMatchObject([{ message: words }, { message: words }]);
	});
});
