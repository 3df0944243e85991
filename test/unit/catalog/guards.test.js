// What the Catalog says of rules and Fixed Inputs. `test/e2e/guards.test.js` compares that with the running nodes.
const {
	describeListed,
	diff,
	isWorthActingOn,
	listTools,
	validateArguments,
} = require('../../../core');
const { httpTool, node, selector } = require('../../../scripts/host/workflows');
const guards = require('../../support/guards');
const { ai, findings, mcpClient, trigger, wired } = require('./build');

const { button, buttonTool, byName, fixing, fromList, picked, rows, rule, setQuery } = guards;

const find = buttonTool('find', ['limit', 'tenant']);
const users = buttonTool('users', ['limit']);
users.parameters.toolDescription = 'Lists people.';
const behind = (parameters, tools = [find], version = 3) => {
	const toolbox = node('Toolbox', 'atdfToolbox', version, parameters);
	return wired(...tools.map((tool) => [tool, toolbox]), [toolbox, trigger]);
};
const limiting = (...given) => ({ inputs: rows(rule(...given)) });
const acme = (name, tool) => fixing({ name, tool, value: 'acme' });
const own = (
	options,
	description = 'description: d\ninputs: { tenant_id: integer }',
	version = 4,
) =>
	wired([
		node('own', 'atdfTool', version, {
			describeWith: 'atdf',
			description,
			workflowId: selector('1'),
			options,
		}),
		trigger,
	]);
const shown = (workflow) =>
	findings(workflow)
		.filter(isWorthActingOn)
		.map(({ severity, node: name, message, fix }) => `${severity} ${name}: ${message} ${fix}`);
const twice = '- { tool_id: find, effect: reads }\n- { tool_id: find, effect: adds }';
const inBodyToo = structuredClone(find);
inBodyToo.parameters.bodyParameters = {
	parameters: [{ name: 'tenant', value: button('parameters7_Value') }],
};

test.each([
	['a fixed input that no tool has', behind(acme('org')), /^error Toolbox: .*"org", but no tool/],
	['a near miss', behind(acme('Tenant')), /^error Toolbox: .*Did you mean "tenant"/],
	[
		'a near miss in one of two tools',
		behind(acme('tenant'), [find, setQuery(structuredClone(users), ['Tenant'])]),
		/^error users: .*does not replace/,
	],
	[
		'a near miss in ATDF Workflow Tool',
		own({ fixedInputs: '{ "tenantId": 1 }' }),
		/^error own: .*"tenant_id"/,
	],
	[
		'a near miss in an expression',
		own({ fixedInputs: '={{ { tenantId: $json.user.id } }}' }),
		/^error own: .*"tenant_id"/,
	],
	[
		'a near miss in a template',
		own({ fixedInputs: '={ "tenantId": "{{ $json.user.id }}" }' }),
		/^error own: .*"tenant_id"/,
	],
	[
		'a fixed value of the wrong type',
		own(acme('tenant_id').options),
		/^error own: The fixed input tenant_id is not valid/,
	],
	[
		'broken JSON',
		behind({ options: { fixedInputs: '{ tenant: acme }' } }),
		/^error Toolbox: .*not a JSON object/,
	],
	[
		'a tool that is defined twice',
		behind({ options: { definitions: twice } }),
		/^error find: .*describes find twice/,
	],
	[
		'a fixed input that misses a tool',
		behind(acme('tenant'), [find, users]),
		/^warning users: users has no input "tenant"/,
	],
	[
		'a fixed input that its tool lacks',
		behind(acme('tenant', picked(users)), [find, users]),
		/^error users: /,
	],
	[
		'a fixed input whose tool is gone',
		behind(acme('tenant', byName('gone'))),
		/^error Toolbox: .*"tenant" is for gone/,
	],
	[
		'a name that two rows have',
		behind(acme('tenant'), [inBodyToo]),
		/^error find: More than one input may be "tenant"/,
	],
	[
		'a place in the newest version',
		behind(acme('parameters1_Value')),
		/^error find: .*Choose "tenant"/,
	],
	[
		'a place in an older version',
		behind(acme('parameters1_Value'), [find], 2),
		/^warning find: .*Choose "tenant"/,
	],
	[
		'a rule whose tool is gone',
		behind(limiting(byName('gone'), 'limit', { maximum: 5 })),
		/^error Toolbox: The rule for "limit"/,
	],
	[
		'a lost rule that no tool could have',
		behind(limiting(byName('gone'), 'size', { maximum: 5 })),
		/^warning Toolbox: /,
	],
	[
		'a listed rule that is lost beside a remote server',
		behind(limiting(fromList('gone'), 'limit', { maximum: 5 }), [find, mcpClient()], 2),
		/^error Toolbox: /,
	],
	[
		'a rule without an input',
		behind(limiting(picked(find), '', { maximum: 5 })),
		/^error find: .*has no Input/,
	],
	[
		'a Maximum that counts characters',
		behind(limiting(byName('find'), 'limit', { maximum: 5 }), [find], 2),
		/^warning find: .*count characters/,
	],
	[
		'a Maximum on a date',
		behind(limiting(picked(find), 'limit', { maximum: 5 }, { type: 'date' })),
		/^error find: .*for a number or a list/,
	],
	[
		'a Pattern on a number',
		behind(limiting(picked(find), 'limit', { maximum: 5, pattern: '^1' })),
		/^error find: .*are for a text/,
	],
	[
		'an input name that clients refuse, in a version that lists it',
		own({}, 'description: d\ninputs: { Full Name: string }', 3),
		/^warning own: .*"Full Name".*every tool/,
	],
])('the audit reports %s', (_what, workflow, expected) => {
	expect(shown(workflow)[0]).toMatch(expected);
});

test.each([
	[
		'a renamed node that was picked',
		behind(limiting(picked(find), 'limit', { maximum: 5 }), [{ ...find, name: 'search' }]),
	],
	[
		'a pasted node with a new ID',
		behind(limiting(picked(find), 'limit', { maximum: 5 }), [{ ...find, id: 'new' }]),
	],
	['a fixed input that names its tool', behind(acme('tenant', picked(find)), [find, users])],
	[
		'a length that is meant',
		behind(limiting(byName('find'), 'limit', { maximum: 5 }, { type: 'string' }), [find], 2),
	],
])('the audit is silent on %s', (_what, workflow) => {
	expect(shown(workflow)).toEqual([]);
});

test('two nodes that swap names keep their own rules', () => {
	const inputs = rows(
		rule(picked(find), 'limit', { maximum: 5 }),
		rule(picked(users), 'limit', { maximum: 9 }),
	);
	const tools = listTools(
		behind({ inputs }, [
			{ ...find, name: 'users' },
			{ ...users, name: 'find' },
		]),
	);
	expect(tools.map(({ name, tool }) => [name, tool.inputSchema.properties.limit.maximum])).toEqual([
		['users', 5],
		['find', 9],
	]);
});

test.each([
	[
		{
			filtersUI: { values: [{ lookupColumn: 'Full Name', lookupValue: button('values0_Value') }] },
		},
		['Full_Name'],
	],
	[
		{ filters: { conditions: [{ keyName: 'tenant', keyValue: button('conditions0_Value') }] } },
		['tenant'],
	],
	[
		{ where: { values: [{ column: '={{ $json.column }}', value: button('values0_Value') }] } },
		['values0_Value'],
	],
	[
		{ where: { values: [{ column: 'id', value: button('values0_Value') }] }, limit: ai("'id'") },
		['values0_Value', 'id'],
	],
	[{ where: { values: [{ column: 'tenant', value: ai("'org'") }] } }, ['org']],
])('the rows %j are listed as %j', (parameters, names) => {
	const [listed] = listTools(behind({}, [node('rows', 'postgresTool', 2.6, parameters)]));
	expect(Object.keys(describeListed(listed).inputSchema.properties)).toEqual(names);
});

test('List leaves a fixed input out', () => {
	expect(describeListed(listTools(behind(acme('tenant')))[0])).toMatchObject({
		inputSchema: { required: ['limit'] },
		fixed_inputs: ['tenant'],
	});
});

test.each([2, 3])('a Pattern on a List of Texts checks each text in version %d', (version) => {
	const tags = httpTool('tags', 'Tags.', `=http://a/{{ $fromAI('tags') }}`);
	const [{ tool }] = listTools(
		behind(
			limiting(byName('tags'), 'tags', { pattern: '^a' }, { type: 'string[]' }),
			[tags],
			version,
		),
	);
	expect(
		[
			['a', 'ab'],
			['a', 'b'],
		].map((sent) => validateArguments(tool, { tags: sent }).valid),
	).toEqual([true, false]);
});

test.each([
	'{ name: status, enum: [open, paid] }',
	'{ name: status, type: date }',
	"{ name: status, type: string, pattern: '^o' }",
])('an input with an empty default stays optional under %s', (input) => {
	for (const text of ['', 'description: Finds.\n']) {
		const tool = httpTool(
			'find',
			`${text}how_to_use:\n  inputs:\n    - ${input}`,
			"=http://a/?s={{ $fromAI('status', '', 'string', '') }}",
		);
		const [listed] = listTools(behind({}, [tool]));
		expect(
			[{}, { status: 'lost' }].map((sent) => validateArguments(listed.tool, sent).valid),
		).toEqual([true, false]);
	}
});

test.each(
	[
		[acme('tenant'), {}, /"tenant" is no longer fixed/],
		[acme('tenant'), fixing({ name: 'tenant', value: 'rival' }), /another fixed value/],
		[{}, { options: { maxBytes: 1000 } }, /maxBytes is now 1000/],
		[{}, { options: { timeout: 5 } }, /timeout is now 5/],
		[{}, { options: { plainResults: 'reject' } }, /plainResults/],
		[{}, acme('org'), /every call is now refused/],
		[
			limiting(byName('Git_Hub_find'), 'limit', { maximum: 5 }),
			{},
			/its rules or Fixed Inputs have changed/,
			[mcpClient()],
		],
	].map((row) => [...row, [find]].slice(0, 4)),
)('diff from %j to %j is breaking', (before, after, message, tools) => {
	const changes = diff(
		...[before, after].map((parameters) => listTools(behind(parameters, tools))),
	);
	expect(changes).toContainEqual(
		expect.objectContaining({ breaking: true, message: expect.stringMatching(message) }),
	);
});
