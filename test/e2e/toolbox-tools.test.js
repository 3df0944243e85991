const { AGENT_3 } = require('../support/agents');
const { n8n, N8N_MAJOR } = require('../support/n8n');
const { testToolbox } = require('../support/toolbox');

(N8N_MAJOR > 1 ? describe : describe.skip)('the Toolbox', () =>
	testToolbox(() => n8n, ['MCP', 2.2, AGENT_3]),
);
