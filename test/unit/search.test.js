const { describeListed, listTools, search } = require('../../core');
const { requests } = require('../fixtures/search-requests.json');
const { githubTools, testPublic } = require('../support/public');

describe('search', () => {
	const tools = listTools([
		{ id: 'cancelBooking', description: 'Calls off a stay.', inputs: [] },
		{
			id: 'send_invoice',
			description: 'Mails a bill.',
			tags: ['accounting'],
			inputs: [],
			localization: {
				es: { description: 'Envía la factura.' },
				ja: { description: '請求書を送る' },
			},
		},
	]);

	test.each([
		['cancelling my bookings', ['cancelBooking']],
		['invoise', ['send_invoice']],
		['accounting', ['send_invoice']],
		['envia factura', ['send_invoice']],
		['請求書', ['send_invoice']],
		['the weather', []],
	])('%s', (query, names) => {
		const relisted = tools.map(describeListed).flatMap(listTools);
		for (const each of [tools, relisted])
			expect(search(each, query).map(({ listed }) => listed.name)).toEqual(names);
	});

	const catalog = listTools(
		Object.entries({
			list_issues: 'Lists the issues of a project. Use get issue for one issue.',
			get_issue_comments: 'Gets the comments on an issue.',
			get_issue: 'Reads one ticket.',
			close_issue: 'Closes an issue and leaves a comment.',
			XMLParser: 'Reads markup.',
			listIDs: 'Gives numbers.',
			create_invoice: 'Makes a bill for a customer.',
			find_customer: 'Finds a customer by name.',
			cancel_order: 'Stops a delivery.',
		}).map(([id, description]) => ({ id, description, inputs: [] })),
	);
	const found = (query, limit) => search(catalog, query, limit).map(({ listed }) => listed.name);

	test.each([
		['getissue', 'get_issue'],
		['Get Issue', 'get_issue'],
		['xmlparser', 'XMLParser'],
		['parser', 'XMLParser'],
		['ids', 'listIDs'],
		['invocie', 'create_invoice'],
		['nivocie', 'create_invoice'],
		['dleivry', 'cancel_order'],
	])('%s finds %s first', (query, name) => expect(found(query)[0]).toBe(name));

	test('a word in the name counts for more than one in the description', () => {
		expect(found('customer')).toEqual(['find_customer', 'create_invoice']);
		expect(found('comment')).toEqual(['get_issue_comments', 'close_issue']);
		expect(found('comment', 1)).toEqual(['get_issue_comments']);
	});

	test('three edits are too many, and a known word is not corrected', () => {
		expect(found('envoyse')).toEqual([]);
		const tools = listTools(['load', 'lead'].map((id) => ({ id, description: 'd', inputs: [] })));
		expect(search(tools, 'a lead')).toHaveLength(1);
	});

	testPublic("finds GitHub's tools among the first three for seven requests in ten", () => {
		const all = listTools({ tools: githubTools() });
		const hits = requests.filter(({ request, tools: wanted }) =>
			search(all, request, 3).some(({ listed }) => wanted.includes(listed.name)),
		);
		expect(hits.length / requests.length).toBeGreaterThan(0.7);
	});
});
