// Tools with inputs of the model button, their guards, and the edits that people make to them, as the editor stores all three.
const {
	atdfServer,
	httpTool,
	mcpServer,
	node,
	withTools,
} = require('../../scripts/host/workflows');

const button = (key) =>
	`={{ /*n8n-auto-generated-fromAI-override*/ $fromAI('${key}', \`\`, 'string') }}`;

/** Gives HTTP Request these query rows. The editor names each input by the place of its row. */
function setQuery(tool, names) {
	const parameters = names.map((name, index) => ({
		name,
		value: button(`parameters${index}_Value`),
	}));
	Object.assign(tool.parameters, { sendQuery: true, queryParameters: { parameters } });
	return tool;
}
const queryOf = (tool) => tool.parameters.queryParameters.parameters.map(({ name }) => name);
const buttonTool = (name, names, url = 'http://127.0.0.1:1') =>
	setQuery(httpTool(name, 'Finds orders.', url), names);

const rows = (...values) => ({ values });
const byName = (value) => ({ __rl: true, mode: 'name', value });
const fromList = (value) => ({ __rl: true, mode: 'list', value });
/** A tool as the lists of the newest versions store it. */
const picked = ({ name, id }) => ({ ...fromList(`${name}@${id}`), cachedResultName: name });
const rule = (tool, name, rules, more) => ({ tool, name: fromList(name), rules, ...more });
const fixing = (...values) => ({ options: { fixedInputRows: rows(...values) } });

/** The workflow of each node that checks tools, by its name and version. */
const HOSTS = {
	'Toolbox 2': (...given) => underTrigger(2, ...given),
	'Toolbox 3': (...given) => underTrigger(3, ...given),
	'Server 1': (...given) => onServer(1, ...given),
	'Server 2': (...given) => onServer(2, ...given),
};

function underTrigger(version, path, tools, parameters) {
	const toolbox = withTools(node('Toolbox', 'atdfToolbox', version, parameters), tools);
	return mcpServer(path, [toolbox]);
}

function onServer(version, path, tools, parameters) {
	const workflow = atdfServer(path, tools, parameters);
	workflow.nodes[0].typeVersion = version;
	return workflow;
}

module.exports = {
	HOSTS,
	button,
	buttonTool,
	byName,
	fixing,
	fromList,
	picked,
	queryOf,
	rows,
	rule,
	setQuery,
};
