const { audit, readWorkflows } = require('../../../core');
const { LANGCHAIN, node, workflow } = require('../../../scripts/host/workflows');

const ai = (args) => `={{ $fromAI(${args}) }}`;
const trigger = node('Server', `${LANGCHAIN}.mcpTrigger`, 2, { authentication: 'bearerAuth' });
const agent = node('Agent', `${LANGCHAIN}.agent`, 3.1);
const toolbox = (parameters = {}, name = 'Toolbox') => node(name, 'atdfToolbox', 1, parameters);
const review = node('Approve', 'slackHitlTool', 2.3, { message: ai("'why'") });
const mcpClient = (parameters) => node('Git Hub', `${LANGCHAIN}.mcpClientTool`, 1.2, parameters);

/** Gmail as a tool, with this Description. */
const gmail = (name, toolDescription, parameters = { sendTo: ai("'to'") }) =>
	node(name, 'gmailTool', 2.1, {
		...(toolDescription && { descriptionType: 'manual', toolDescription }),
		...parameters,
	});

/** Each row is a tool and what it hangs on, up to the trigger or agent. */
function wired(...rows) {
	const links = rows.flatMap((row) => row.slice(1).map((to, i) => [row[i], to, 'ai_tool']));
	return workflow('Host', links);
}

const findings = (...workflows) => audit(readWorkflows(workflows));

/** The errors and warnings, each as its rule and node. */
const problems = (...workflows) =>
	findings(...workflows)
		.filter(({ severity }) => severity !== 'hint')
		.map(({ rule, node: name }) => `${rule} ${name}`);

module.exports = {
	agent,
	ai,
	findings,
	gmail,
	mcpClient,
	problems,
	review,
	toolbox,
	trigger,
	wired,
};
