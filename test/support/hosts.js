// For test/hosts, which runs on any n8n 2.
const { node, selector, withTools } = require('../../scripts/host/workflows');
const { n8n, newest, version } = require('./n8n');

/** Its newest version speaks an API that the scripted model knows only as the OpenAI node uses it. */
const CHAT_MODEL = '.lmChatOpenAi';

/** Gives each node the newest version that this n8n has, as its editor would, unless the node `isImported`. */
const client = Object.create(n8n);
client.create = ({ nodes, ...workflow }) =>
	n8n.create({
		...workflow,
		nodes: nodes.map(({ isImported, ...each }) =>
			isImported || each.type.endsWith(CHAT_MODEL)
				? each
				: { ...each, typeVersion: newest[each.type] },
		),
	});

const imported = (each, typeVersion = each.typeVersion) => ({
	...each,
	typeVersion,
	isImported: true,
});

const isBefore = (release) => version.localeCompare(release, 'en', { numeric: true }) < 0;

/** What a refusal has to say on an n8n that is too old. */
const needs = (release) => `needs n8n ${release} or later, and this is n8n ${version}.`;

const tool = (name, id, description, options = {}) =>
	node(name, 'atdfTool', 4, {
		describeWith: 'atdf',
		description,
		workflowId: selector(id),
		options,
	});

const toolbox = (tools, options = {}, mode = 'each') =>
	withTools(node('Toolbox', 'atdfToolbox', 3, { mode, options }), tools);

module.exports = { client, imported, isBefore, needs, tool, toolbox };
