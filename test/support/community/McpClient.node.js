// A community node whose type, as a tool, ends like that of n8n's own MCP Client Tool.
class McpClient {
	description = {
		displayName: 'Sample Client',
		name: 'mcpClient',
		group: ['transform'],
		version: 1,
		description: 'Gives one item.',
		defaults: { name: 'Sample Client' },
		inputs: ['main'],
		outputs: ['main'],
		usableAsTool: true,
		properties: [],
	};

	async execute() {
		return [[{ json: { from: 'community' } }]];
	}
}

module.exports = { McpClient };
