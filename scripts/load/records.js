// ATDF MCP Server with a log node, under calls without a pause. No record may be lost, or pile up in memory.
const assert = require('node:assert');
const fs = require('node:fs');
const { round, timed } = require('../bench/measure');
const { withOrderTools } = require('../bench/orders');
const { until } = require('../host/processes');
const { atdfServer, node, selector } = require('../host/workflows');

const CALLS = 2000;
const CLIENTS = 8;
const MOST_MEGABYTES = 1500;

const peakMegabytes = (pid) =>
	Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

/** A Data Table node that keeps each record's tool, and a count of its rows. */
async function logTable(client) {
	const { id: project } = await client.rest('GET', '/projects/personal');
	const tables = `/projects/${project}/data-tables`;
	const columns = [{ name: 'tool', type: 'string' }];
	const { id } = await client.rest('POST', tables, { name: 'calls', columns });
	const log = node('Log', 'dataTable', 1.1, {
		dataTableId: selector(id),
		columns: { mappingMode: 'defineBelow', value: { tool: '={{ $json.tool }}' }, schema: [] },
		options: {},
	});
	return { log, rows: async () => (await client.rest('GET', `${tables}/${id}/rows?take=1`)).count };
}

module.exports = ({ client, main }) =>
	withOrderTools(async (toolsOf) => {
		const { log, rows } = await logTable(client);
		await client.publish(atdfServer('records', toolsOf(1), { version: 2, after: [log] }));
		let next = 0;
		async function caller() {
			const mcp = await client.mcp('records');
			for (let id = next++; id < CALLS; id = next++)
				assert.equal((await mcp.call('get_0', { id })).answer.data.path, `/${id}`);
			await mcp.close();
		}
		const total = await timed(() => Promise.all(Array.from({ length: CLIENTS }, caller)));
		const atLastAnswer = await rows();
		await until('every record', async () => (await rows()) === CALLS);
		const peak = peakMegabytes(main.pid);
		console.log(`  ${CALLS} calls by ${CLIENTS} clients, ${round((CALLS * 1000) / total)} calls/s`);
		console.log(`  ${atLastAnswer} records at the last answer, and then all ${CALLS}`);
		console.log(`  n8n's peak memory: ${round(peak)} MB`);
		assert(peak < MOST_MEGABYTES, 'n8n took too much memory');
	});
