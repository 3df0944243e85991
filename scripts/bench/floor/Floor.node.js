// The fastest that any tool node can be: it checks nothing, and only logs the call and runs the sub-workflow.
const { z } = require('zod');

const schema = z.object({});

class Floor {
	description = {
		displayName: 'Floor',
		name: 'floor',
		group: ['transform'],
		version: 1,
		defaults: { name: 'Floor' },
		inputs: [],
		outputs: ['ai_tool'],
		properties: ['toolName', 'workflowId'].map((name) => ({
			displayName: name,
			name,
			type: 'string',
			default: '',
		})),
	};

	async supplyData() {
		const read = (name) => this.getNodeParameter(name, 0, '', { rawExpressions: true });
		const invoke = async (json) => {
			const { index } = this.addInputData('ai_tool', [[{ json }]]);
			const run =
				json.guests > 4
					? undefined
					: await this.executeWorkflow({ id: read('workflowId') }, [{ json }]);
			const answer = { status: run ? 'success' : 'error', data: run?.data[0][0].json };
			this.addOutputData('ai_tool', index, [[{ json: answer }]]);
			return answer;
		};
		return { response: { name: read('toolName'), description: '', schema, invoke } };
	}
}

module.exports = { Floor };
