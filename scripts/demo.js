// Starts real n8n with the examples, calls their tools through an MCP client and prints the answers.
const { startN8n } = require('./host');
const { publishFolder } = require('./host/examples');
const { until } = require('./host/processes');
const { progress } = require('./host/run');

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const booking = {
	guest_name: 'Sample Guest',
	email: 'guest@example.com',
	check_in: inDays(30),
	check_out: inDays(33),
	room_type: 'double',
	guests: 2,
};

/** For each server: what a call shows, its tool, its arguments, and the status that it must have. */
const CALLS = {
	'atdf-hotel': [
		['A good call', 'book_room', booking, 'success'],
		[
			'A sloppy call, repaired',
			'book_room',
			{ ...booking, room_type: 'Luxury', guests: '2' },
			'success',
		],
		['A bad call', 'book_room', { ...booking, room_type: 'dobule', guests: 9 }, 'error'],
		['A search', 'list_rooms', { max_price: 150 }, 'success'],
	],
	'atdf-plain': [
		['A good call', 'check_date_range', { start_date: inDays(1), end_date: inDays(8) }, 'success'],
		['A broken rule', 'book_room', { ...booking, check_out: inDays(29) }, 'error'],
		['An answer from another sub-workflow', 'get_user', { user_id: 'U-1' }, 'success'],
		['Not found', 'get_user', { user_id: 'U-2' }, 'error'],
	],
	'atdf-toolbox': [
		["n8n's Calculator, with no set-up", 'calculator', { input: '6 * 7' }, 'success'],
		[
			'A Date & Time node with ATDF, repaired',
			'add_days',
			{ date: '15 Jan 2031', days: '30' },
			'success',
		],
		['Its bound', 'add_days', { date: '2031-01-15', days: 999 }, 'error'],
		['A declared failure of a Code Tool', 'get_order', { order_id: 'A-2' }, 'error'],
	],
	'atdf-catalog': [
		['A search', 'search_tools', { query: 'miles in kilometres', limit: 1 }, 'success'],
		[
			'The tool that it found',
			'call_tool',
			{ name: 'miles_to_kilometres', arguments: { amount: 26.2 } },
			'success',
		],
		[
			'A misspelt name',
			'call_tool',
			{ name: 'miles_to_kilometers', arguments: { amount: 1 } },
			'error',
		],
	],
	'atdf-server': [
		['ATDF MCP Server, with no Toolbox', 'add_days', { date: '15 Jan 2031', days: '3' }, 'success'],
		['A bad call', 'add_days', { date: '2031-01-15', days: 0 }, 'error'],
		['A file', 'get_price_list', {}, 'success'],
	],
};

async function showCalls(client, token) {
	for (const [path, calls] of Object.entries(CALLS)) {
		const mcp = await client.mcp(path, { token });
		console.log(`\n=== /mcp/${path}: ${(await mcp.list()).map(({ name }) => name).join(', ')}`);
		for (const [title, tool, args, status] of calls) {
			const { answer, text, files } = await mcp.call(tool, args);
			if (answer?.status !== status)
				throw new Error(`${tool} should have answered with ${status}: ${text}`);
			console.log(
				`\n${title}: ${tool} ${JSON.stringify(args)}\n${JSON.stringify(answer, null, 2)}`,
			);
			for (const file of files) console.log(`Followed by: ${JSON.stringify(file)}`);
		}
		await mcp.close();
	}
}

/** What the main output of ATDF MCP Server gave for each of the calls above. */
async function showRecords(client) {
	const workflows = await client.rest('GET', '/workflows');
	const { id } = workflows.find(({ name }) => name.endsWith('ATDF MCP Server'));
	const { length } = CALLS['atdf-server'];
	await until('the records', async () => (await client.countExecutions(id)) === length);
	console.log('\n=== The output of ATDF MCP Server');
	for (const execution of (await client.executions(id)).results.toReversed()) {
		const { runData } = (await client.execution(execution.id)).data.resultData;
		console.log(JSON.stringify(runData['ATDF MCP Server'][0].data.main[0][0].json));
	}
}

async function main() {
	const { client, owner, stop } = await startN8n();
	const interrupted = new Promise((resolve) =>
		process.once('SIGINT', resolve).once('SIGTERM', resolve),
	);
	try {
		progress('Importing and publishing the examples');
		const token = await publishFolder(client);
		await showCalls(client, token);
		await showRecords(client);
		if (!process.argv.includes('--keep-running')) return;
		console.log(`\nEditor:       ${client.url} (${owner.email}, password ${owner.password})`);
		for (const path of Object.keys(CALLS)) console.log(`MCP server:   ${client.url}/mcp/${path}`);
		console.log(`Bearer token: ${token}\n\nCtrl+C stops n8n and deletes its data.`);
		await interrupted;
	} finally {
		await stop();
	}
}

main().catch((error) => {
	console.error(error);
	process.exitCode = 1;
});
