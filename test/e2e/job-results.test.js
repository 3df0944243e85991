// Who can read a job, and that it gives what the same call gives without a job.
const { userToken } = require('../../scripts/host/user-auth');
const {
	mcpServer,
	node,
	set,
	start,
	subWorkflow,
	workflow,
} = require('../../scripts/host/workflows');
const { useGates } = require('../support/gate');
const { jobTool, resultOf } = require('../support/jobs');
const { connect, n8n, serve, testOnN8n2, unique } = require('../support/n8n');
const { newMember } = require('../support/second-user');

const newGate = useGates();

testOnN8n2.each([1.1, 1.2])('a last node that runs twice, on trigger %d', async (version) => {
	const [first, join] = [start(undefined, version), node('Join', 'noOp', 1)];
	const links = [set('A', { a: 1 }), set('B', { b: 2 })].flatMap((branch) => [
		[first, branch],
		[branch, join],
	]);
	const id = await n8n.publish(workflow('sub', links));
	const mcp = await serve(
		['job', 'report'].map((slowCalls) => jobTool(slowCalls, id, { slowCalls, timeout: undefined })),
	);
	const { data } = (await mcp.call('report', {})).answer;
	expect(data.count).toBe(version === 1.2 ? 2 : undefined);
	expect((await mcp.call('job', {})).answer.data).toEqual(data);
});

testOnN8n2('the job of a user who has signed in is for that user alone', async () => {
	const [gate, path] = [newGate(), unique('user')];
	const tool = jobTool('t', await n8n.publish(subWorkflow('sub', ...gate.nodes)));
	const trigger = { authentication: 'n8nOAuth2', requireExecuteAccess: false };
	await n8n.publish(mcpServer(path, [tool], trigger));
	const as = async (client) => await connect(path, { token: await userToken(client, path) });
	const { job } = (await (await as(n8n)).call('t', { n: 5 })).answer.data.details;
	gate.open();
	expect((await resultOf(await as(n8n), job)).data).toEqual({ n: 5 });
	expect((await resultOf(await as(await newMember(n8n)), job)).data.code).toBe('JOB_NOT_FOUND');
});
