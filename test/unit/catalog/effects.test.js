const { effectOfNode } = require('../../../core');

const node = (type, parameters = {}) => ({
	name: 'Get rows',
	type: type.includes('.') ? type : `n8n-nodes-base.${type}`,
	typeVersion: 1,
	parameters,
});

test.each([
	['httpRequest', {}],
	['httpRequestTool', { method: 'HEAD' }],
	['httpRequest', { method: '=GET' }],
	['@n8n/n8n-nodes-langchain.toolHttpRequest', {}],
	['graphql', { requestMethod: 'GET' }],
	['gmailTool', { operation: 'getAll' }],
	['postgres', { operation: 'select' }],
	['googleSheetsTool', { operation: 'read' }],
	['set', {}],
	['executeWorkflowTrigger', {}],
	['sort', {}],
	['removeDuplicates', {}],
	['n8n-nodes-atdf.atdfStandardOutput', {}],
])('%s with %j reads', (type, parameters) => {
	expect(effectOfNode(node(type, parameters))).toBe('reads');
});

test.each([
	['httpRequest', { method: 'POST' }],
	['httpRequest', { requestMethod: 'DELETE' }],
	['httpRequestTool', { method: "={{ $fromAI('method') }}" }],
	['graphql', {}],
	['gmailTool', {}],
	['gmailTool', { operation: '={{ "get" }}' }],
	['postgres', { operation: 'executeQuery' }],
	['rocketchat', { operation: 'read' }],
	['code', {}],
	['sort', { type: 'code' }],
	['removeDuplicates', { operation: 'removeItemsSeenInPreviousExecutions' }],
	['executeWorkflow', {}],
	['n8n-nodes-other.set', {}],
])('%s with %j is unknown', (type, parameters) => {
	expect(effectOfNode(node(type, parameters))).toBeUndefined();
});
