const fs = require('node:fs');
const path = require('node:path');
const {
	audit,
	convert,
	DescriptionError,
	diff,
	lint,
	listTools,
	readWorkflows,
	toolCalling,
} = require('../../../core');
const { chain, node, start, toolWorkflow, workflow } = require('../../../scripts/host/workflows');
const { fc } = require('../../support/arbitraries');

const EXAMPLES = path.join(__dirname, '../../../examples');
const readExample = (file) => JSON.parse(fs.readFileSync(path.join(EXAMPLES, file), 'utf8'));
const allExamples = () =>
	fs
		.readdirSync(EXAMPLES, { recursive: true })
		.filter((file) => file.endsWith('.json'))
		.map(readExample);

/** All examples, with handles on the parts that the tests spoil. */
function examples() {
	const all = allExamples();
	const [server, sub, toolServer] = [
		'atdfExPlainSrv01',
		'atdfExDateRange1',
		'atdfExToolSrv001',
	].map((id) => all.find((each) => each.id === id));
	const named = (workflow, name) => workflow.nodes.find((each) => each.name === name);
	return {
		all,
		server,
		sub,
		toolServer,
		named,
		tool: named(server, 'check_date_range').parameters,
	};
}

test('the examples audit and lint clean', () => {
	expect(audit(readWorkflows(allExamples()))).toEqual([]);
	expect(lint(allExamples()).flatMap(({ findings }) => findings)).toEqual([]);
});

test.each([
	[
		'no-authentication',
		'MCP Server Trigger',
		({ named, server }) => delete named(server, 'MCP Server Trigger').parameters.authentication,
	],
	['no-atdf', 'check_date_range', ({ tool }) => (tool.description = 'Checks dates.')],
	[
		'unreadable-atdf',
		'check_date_range',
		({ tool }) => (tool.description = tool.description.replace('type: date', 'type: dtae')),
	],
	['mapping-mismatch', 'check_date_range', ({ tool }) => delete tool.workflowInputs.value.end_date],
	[
		'mapping-mismatch',
		'check_date_range',
		({ tool }) => (tool.workflowInputs.value.end_date = "={{ $fromAI('end_date', '', 'number') }}"),
	],
	[
		'trigger-mismatch',
		'check_date_range',
		({ named, sub }) => named(sub, 'When called').parameters.workflowInputs.values.pop(),
	],
	[
		'duplicate-tool',
		'Book a room',
		({ named, toolServer }) =>
			(named(toolServer, 'Book a room').parameters.toolName = 'list_rooms'),
	],
	[
		'similar-tools',
		'Book a room',
		({ named, toolServer }) => (named(toolServer, 'Book a room').parameters.toolName = 'list_room'),
	],
	['missing-sub-workflow', 'check_date_range', ({ tool }) => (tool.workflowId.value = 'gone')],
	['unpublished-sub-workflow', 'check_date_range', ({ sub }) => (sub.activeVersionId = null)],
	['no-standard-output', 'Validate', ({ sub }) => sub.connections.Validate.main.pop()],
	['no-standard-output', 'Count the days', ({ sub }) => delete sub.connections['Count the days']],
	[
		'no-validation',
		'check_date_range',
		({ named, sub }) => (named(sub, 'Validate').disabled = true),
	],
	[
		'no-error-handling',
		'Count the days',
		({ named, sub }) => (named(sub, 'Count the days').type = 'n8n-nodes-base.httpRequest'),
	],
	['sub-workflow-name-style', 'When called', ({ sub }) => (sub.name = 'Dates')],
	[
		'tool-name-style',
		'Book a room',
		({ named, toolServer }) => (named(toolServer, 'Book a room').parameters.toolName = 'bookRoom'),
	],
	['mapping-mismatch', 'check_date_range', ({ tool }) => (tool.workflowInputs.value.end_date = '')],
	[
		'mapping-mismatch',
		'check_date_range',
		({ tool }) => (tool.workflowInputs.value.end_date = "={{ $fromAI('until') }}"),
	],
	[
		'mapping-mismatch',
		'check_date_range',
		({ tool }) => {
			tool.description = tool.description.replace(
				'The last day.',
				'The last day.\n      required: false',
			);
			tool.workflowInputs.value.end_date = "={{ $fromAI('end_date') }}";
		},
	],
	[
		'validate-mismatch',
		'check_date_range',
		({ named, sub }) => (named(sub, 'Validate').parameters.definitionField = 'other'),
	],
	[
		'validate-mismatch',
		'check_date_range',
		({ named, sub }) =>
			(named(sub, 'Validate').parameters = { definition: 'description: d\ninputs: { id: strng }' }),
	],
	[
		'validate-mismatch',
		'check_date_range',
		({ named, sub }) =>
			(named(sub, 'Validate').parameters = { definition: 'description: d\ninputs: { id: str }' }),
	],
])('audit finds %s at "%s"', (rule, nodeName, spoil) => {
	const parts = examples();
	spoil(parts);
	const severity = rule.endsWith('style') ? 'hint' : expect.stringMatching(/error|warning/);
	expect(audit(readWorkflows(parts.all))).toMatchObject([
		{ rule, node: nodeName, severity, fix: expect.any(String) },
	]);
});

test('list marks prose, leaves out what is not connected, and reads the published version', () => {
	const { server, tool } = examples();
	tool.description = 'Checks dates.';
	server.nodes.push(toolWorkflow('loose', 'Not connected.', 'x', {}));
	const listed = listTools({ nodes: [], connections: {}, activeVersion: server });
	expect(listed.map(({ name, format }) => `${name} ${format}`)).toEqual([
		'check_date_range prose',
		'book_room atdf',
		'get_user atdf',
	]);
});

test.each(['Prose.', 'description: d\ninputs: { a: str }'])(
	'diff follows what callers of %j have to send',
	(text) => {
		const changes = (...versions) =>
			diff(...versions.map((inputs) => listTools(toolWorkflow('t', text, 'x', inputs))));
		const [a, b] = ['a', 'b'].map((key) => `={{ $fromAI('${key}') }}`);
		expect(changes({ a }, { a, b })).toMatchObject([{ field: 'b', breaking: true }]);
		expect(changes({ a }, { renamed: a })).toEqual([]);
	},
);

test('lint judges the name and the text that Call n8n Workflow Tool really sends', () => {
	for (const text of ['Prose.', 'description: d\nwhen_to_use: w\ninputs: []']) {
		const [{ findings, estimated_tokens }] = lint(
			toolWorkflow('9 lives', `${text}\n# ${'x'.repeat(3000)}`, 'x', {}),
		);
		expect(findings.map(({ rule }) => rule)).toEqual(
			expect.arrayContaining(['unsafe-name', 'long-description']),
		);
		expect(estimated_tokens).toBeGreaterThan(750);
	}
});

test('a Switch has as many ends as rules, and a tool may call its own workflow', () => {
	const route = node('Route', 'switch', 3.2, {
		rules: { values: [{}, {}] },
		options: { fallbackOutput: 'extra' },
	});
	const tool = toolWorkflow('t', 'Prose.', '={{ $workflow.id }}', {});
	const own = workflow('SWF_own', [
		[tool],
		...chain(start(), route, node('Answer', 'atdfStandardOutput', 1)),
	]);
	const ends = audit(readWorkflows(own)).filter(({ rule }) => rule === 'no-standard-output');
	expect(ends.map(({ message }) => message.match(/number \d/)[0])).toEqual([
		'number 2',
		'number 3',
	]);
});

test('two callers of a sub-workflow need a tool name only when they disagree', () => {
	const callers = (...types) =>
		listTools({
			nodes: types.map((type, i) =>
				toolWorkflow(`t${i}`, `description: d${i}\ninputs: { x: ${type} }`, 'sub', {}),
			),
		});
	expect(toolCalling(callers('int', 'integer'), 'sub').name).toBe('t0');
	expect(() => toolCalling(callers('int', 'str'), 'sub')).toThrow(/t0, t1. Set the Tool Name/);
	expect(toolCalling(callers('int', 'str'), 'sub', 't1').inputSchema.properties.x.type).toBe(
		'string',
	);
	expect(() => toolCalling(callers('int'), 'other')).toThrow(/No tool node/);
});

test('an old export, with numeric ids and a Start node', () => {
	const tool = node('Tool', '@n8n/n8n-nodes-langchain.toolWorkflow', 1, {
		name: 'old_tool',
		description: 'Prose.',
		workflowId: 7,
	});
	const workflows = readWorkflows([
		{ nodes: [tool] },
		{ id: 7, name: 'SWF_old', nodes: [node('Start', 'start', 1)] },
	]);
	expect(audit(workflows).map(({ rule }) => rule)).toEqual([
		'no-atdf',
		'no-validation',
		'no-standard-output',
	]);
});

test('any damage to an export still gets a verdict', () => {
	const text = JSON.stringify(allExamples());
	const slots = (value) =>
		typeof value === 'object' && value
			? Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])])
			: [];
	const junk = fc.oneof(
		fc.jsonValue({ maxDepth: 1 }),
		fc.constantFrom(undefined, 'constructor', '__proto__', '={{', [null], [[null]]),
	);
	fc.assert(
		fc.property(
			fc.array(
				fc.tuple(
					fc.integer({ min: 0, max: 1e6 }).map((n) => n * 7919),
					junk,
				),
				{ minLength: 20, maxLength: 60 },
			),
			(damage) => {
				const all = JSON.parse(text);
				const places = slots(all);
				for (const [at, value] of damage)
					places[at % places.length][0][places[at % places.length][1]] = value;
				for (const finding of audit(readWorkflows(all)))
					expect(finding.message).toMatch(/\.( The line reads: .*)?$/);
				expect(lint(all)).toBeInstanceOf(Array);
				try {
					convert(all);
				} catch (error) {
					expect(error).toBeInstanceOf(DescriptionError);
				}
			},
		),
		{ numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
	);
});
