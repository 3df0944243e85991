// A field of a sub-workflow's trigger is renamed, and renamed back, while its tool is in use.
const { atdfTool3, triggerInputs, withFields } = require('./form');
const { serve } = require('./n8n');

async function testChangedTrigger(n8n, options = {}, settings = {}) {
	const sub = withFields('book', ['area']);
	const id = await n8n.publish({ ...sub, settings: { ...sub.settings, ...settings } });
	const form = { triggerInputs: triggerInputs({ area: ['string'] }), options };
	const mcp = await serve([atdfTool3('t', id, form)], n8n);
	const call = async () => (await mcp.call('t', { area: 'bar' })).answer;
	const rename = (name) =>
		n8n.edit(id, ({ nodes }) => (nodes[0].parameters.workflowInputs.values = [{ name }]));

	const draft = await rename('zone');
	const before = await call();
	expect(before.data).toEqual({ area: 'bar' });

	await n8n.activate(draft);
	const { data, meta } = await call();
	expect(data.code).toBe('TOOL_MISCONFIGURED');
	expect(data.message).toMatch(/no field for "area".*This call has not run/);
	expect(meta.execution_id).toBeUndefined();
	const { results } = await n8n.executions(id);
	expect(results.filter((run) => run.id !== before.meta.execution_id)).toEqual([]);

	await n8n.activate(await rename('area'));
	expect((await call()).data).toEqual({ area: 'bar' });
}

module.exports = { testChangedTrigger };
