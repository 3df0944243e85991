// A later n8n may lack a private field that the tool leans on. Here the real engine runs the node
// under an agent's request, with one such field out of its reach.
const { runTool } = require('../../scripts/host/engine');
const { atdfTool } = require('../../scripts/host/workflows');

const tool = atdfTool('Tool', 'description: d\ninputs: { tenant: str }', 'echo', {
	fixedInputs: '={{ { tenant: $json.tenant } }}',
});
const call = (change) => runTool(tool, { item: { tenant: 'A' }, args: { tenant: 'X' }, change });

/** n8n's own methods still reach the field, as they would if it were private. */
const hiding = (name) => (context) =>
	new Proxy(context, {
		get(target, key) {
			const value = key === name ? undefined : target[key];
			return typeof value === 'function' ? value.bind(target) : value;
		},
	});

test('with every hook there, the call runs', async () => {
	expect((await call((context) => context)).data).toEqual({ tenant: 'A' });
});

test.each(['runExecutionData', 'executeData', 'connectionInputData'])(
	"without %s it ends in an envelope, and never runs with the model's value",
	async (name) => {
		expect((await call(hiding(name))).data).toMatchObject({
			code: 'TOOL_MISCONFIGURED',
			message: expect.stringContaining('This version of n8n does not show'),
		});
	},
);

test('a context that cannot be changed still runs the sub-workflow', async () => {
	const frozen = (context) => new Proxy(context, { set: () => false });
	expect((await call(frozen)).data).toEqual({ tenant: 'A' });
});
