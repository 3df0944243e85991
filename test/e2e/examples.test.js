const { connect, n8n, testOnN8n2, token } = require('../support/n8n');

const booking = {
	guest_name: 'A',
	email: 'a@example.com',
	check_in: '2091-01-15',
	check_out: '2091-01-17',
	room_type: 'double',
	guests: 2,
};

describe.each(['http', 'sse'])('over %s', (transport) => {
	describe.each(['atdf-plain', 'atdf-hotel'])('%s', (path) => {
		let mcp;
		beforeAll(async () => (mcp = await connect(path, { transport, token })));
		const book = async (changes) =>
			(await mcp.call('book_room', { ...booking, ...changes })).answer;

		test('books a room, and tells what it repaired', async () => {
			expect(await book({ room_type: 'Luxury' })).toMatchObject({
				status: 'success',
				data: { room_type: 'suite', guests: 2, nights: 2 },
				meta: { repairs: expect.arrayContaining(['room_type: synonym replaced']) },
			});
		});

		test('reports all faults at once', async () => {
			const { data } = await book({
				guest_name: '',
				email: 'a',
				check_in: '2001-01-01',
				room_type: 'castle',
				guests: 9,
			});
			expect(data.code).toBe('VALIDATION_ERROR');
			expect(data.details.errors.map(({ field }) => field)).toEqual([
				'guest_name',
				'email',
				'check_in',
				'room_type',
				'guests',
			]);
		});

		test("gives a rule's own code", async () => {
			expect((await book({ check_out: '2091-01-15' })).data.code).toBe('INVALID_DATE_RANGE');
		});
	});

	test('the other tools on plain nodes', async () => {
		const mcp = await connect('atdf-plain', { transport, token });
		const data = async (tool, args) => (await mcp.call(tool, args)).answer.data;
		expect(
			await data('check_date_range', {
				start_date: '2091-01-01',
				end_date: '8 Jan 2091',
				atdf: 'inputs: []',
			}),
		).toEqual({ days: 7 });
		expect(await data('get_user', { user_id: 'U-1' })).toEqual({
			user_id: 'U-1',
			name: 'Sample User',
			email: 'sample@example.com',
		});
		expect(await data('get_user', { user_id: 'U-2' })).toMatchObject({ code: 'USER_NOT_FOUND' });
		expect(await data('get_user', { user_id: '2' })).toMatchObject({ code: 'VALIDATION_ERROR' });
	});

	test('a wrong token is refused', async () => {
		await expect(n8n.mcp('atdf-plain', { transport, token: 'wrong' })).rejects.toMatchObject({
			code: 403,
		});
	});
});

test('a search that finds nothing is an empty list', async () => {
	const mcp = await connect('atdf-hotel', { token });
	expect((await mcp.call('list_rooms', { max_price: 1 })).answer.data).toEqual({
		items: [],
		count: 0,
	});
});

testOnN8n2.each([
	['yes', { order_id: 'A-1', refunded: true }],
	['no', { code: 'DECLINED' }],
])('the approval, answered with %s', async (approved, data) => {
	const mcp = await connect('atdf-approval', { token });
	const { answer } = await mcp.call('refund', { order_id: 'A-1', amount: 20 });
	await n8n.resume(answer.meta.execution_id, { approved });
	expect(
		(await mcp.call('refund_result', { job: answer.data.details.job })).answer.data,
	).toMatchObject(data);
});

testOnN8n2('the Toolbox', async () => {
	const mcp = await connect('atdf-toolbox', { token });
	const data = async (tool, args) => (await mcp.call(tool, args)).answer.data;
	expect(await data('calculator', { input: '6 * 7' })).toEqual({ value: 42 });
	expect((await data('add_days', { date: '15 Jan 2031', days: '30' })).date).toMatch(/^2031-02-14/);
	expect(await data('get_order', { order_id: 'A-1' })).toEqual({
		order_id: 'A-1',
		state: 'shipped',
	});
	expect((await data('get_order', { order_id: 'A-2' })).code).toBe('ORDER_NOT_FOUND');
});

testOnN8n2('the large catalog: search, then call', async () => {
	const mcp = await connect('atdf-catalog', { token });
	const { items } = (
		await mcp.call('search_tools', {
			query: 'how many pounds is that in kilograms',
		})
	).answer.data;
	expect(items).toContainEqual(
		expect.objectContaining({
			name: 'pounds_to_kilograms',
			inputSchema: expect.objectContaining({ required: ['amount'] }),
		}),
	);
	expect((await mcp.call('search_tools', { query: 'zzz' })).answer.data).toEqual({
		items: [],
		count: 0,
	});

	const call = async (name, args) =>
		(await mcp.call('call_tool', { name, arguments: args })).answer.data;
	expect(await call('pounds_to_kilograms', { amount: '10' })).toEqual({ amount: 4.536 });
	expect(await call('pounds_to_kilograms', { amount: -1 })).toMatchObject({
		code: 'VALIDATION_ERROR',
	});
	expect((await call('pounds_to_kilos', {})).details.nearest_names[0]).toBe('pounds_to_kilograms');
});

describe('the HTTP server', () => {
	async function request(body) {
		const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
		const response = await fetch(`${n8n.url}/webhook/tools`, {
			method: body ? 'POST' : 'GET',
			headers,
			body: JSON.stringify(body),
		});
		return { status: response.status, body: await response.json() };
	}
	const range = (end_date) => ({
		tool: 'check_date_range',
		arguments: { start_date: '2091-01-02', end_date },
	});

	test('lists and runs tools', async () => {
		expect(await request()).toMatchObject({
			status: 200,
			body: { data: { items: [{ name: 'check_date_range' }, { name: 'get_weather' }] } },
		});
		expect(await request(range('2091-01-04'))).toMatchObject({
			status: 200,
			body: { data: { days: 2 } },
		});
	});

	test.each([
		[400, 'VALIDATION_ERROR', range('soon')],
		[400, 'INVALID_DATE_RANGE', range('2091-01-01')],
		[404, 'TOOL_NOT_FOUND', { tool: 'check_dates' }],
		[404, 'TOOL_NOT_FOUND', {}],
		[500, 'TOOL_EXECUTION_FAILED', { tool: 'get_weather', arguments: { city: 'Oslo' } }],
	])('answers %d with a %s problem', async (status, code, body) => {
		expect(await request(body)).toMatchObject({ status, body: { errors: [{ code }] } });
	});
});

testOnN8n2('ATDF MCP Server lists its tools as read-only, and sends a file', async () => {
	const mcp = await connect('atdf-server', { token });
	expect((await mcp.list()).map(({ annotations }) => annotations.readOnlyHint)).toEqual([
		true,
		true,
	]);
	const { answer, files } = await mcp.call('get_price_list', {});
	expect(answer.data).toEqual({ file: 'prices.csv' });
	expect(files[0].resource.text).toContain('80,120,260');
});
