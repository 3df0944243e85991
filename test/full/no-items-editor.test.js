// What Execute step says about a step that may find nothing.
const { freePort } = require('../../scripts/host/processes');
const {
	chain,
	conditions,
	mcpServer,
	newestTool,
	node,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { executeStep, openNode } = require('../support/browser');
const { n8n, unique } = require('../support/n8n');

test('ATDF Standard Output names Always Output Data, before it has run and after', async () => {
	const filter = node('Filter', 'filter', 2.2, conditions('true'));
	const list = node('Answer', 'atdfStandardOutput', 1, { options: { resultShape: 'list' } });
	const page = await openNode(
		workflow('search', chain(node('Go', 'manualTrigger', 1), filter, list)),
		'Answer',
	);
	await page
		.getByTestId('output-panel')
		.getByText('does not run this node without items')
		.waitFor();
	expect(await executeStep(page, 'count')).toMatch(
		/Always Output Data in the Settings of "Filter"/,
	);
});

test('ATDF Workflow Tool says how to notice an update that matches no row', async () => {
	const credentials = await n8n.credential('postgres', {
		host: '127.0.0.1',
		port: await freePort(),
	});
	const query = { operation: 'executeQuery', query: 'update seats set taken = true', options: {} };
	const id = await n8n.publish(
		subWorkflow('update', node('Update', 'postgres', 2.7, query, { credentials })),
	);
	const tool = newestTool('t', 'tool_id: t\ndescription: d\ninputs: []', id);
	const page = await openNode(mcpServer(unique('editor'), [tool]), 't');
	expect(await executeStep(page, 'TOOL_EXECUTION_FAILED')).toMatch(/RETURNING.*Nothing Is Found/);
});
