// One six-field tool with the same checks, built in each of the ways that are compared.
const {
	newestTool,
	chain,
	code,
	conditions,
	node,
	set,
	start,
	toolWorkflow,
	workflow,
} = require('../host/workflows');

const description = (id = '') => `tool_id: book_room${id}
description: Books a room in hotel ${id || 0}.
when_to_use: The guest has chosen dates and a room type.
how_to_use:
  inputs:
    - { name: guest_name, type: string, minLength: 1 }
    - { name: email, type: email }
    - { name: check_in, type: datetime }
    - { name: check_out, type: datetime }
    - { name: room_type, type: string, enum: [single, double, suite] }
    - { name: guests, type: integer, minimum: 1, maximum: 4 }
rules:
  - { field: check_in, gte: now }
  - { field: check_out, gt: check_in }
`;

const VALID = {
	guest_name: 'Sample Guest',
	email: 'guest@example.com',
	check_in: '2091-01-15T14:00:00Z',
	check_out: '2091-01-17T12:00:00Z',
	room_type: 'double',
	guests: 2,
};
const INVALID = { ...VALID, guests: 9 };

const CHECKS = [
	'$json.guest_name.length > 0',
	'/^\\S+@\\S+\\.\\S+$/.test($json.email)',
	'new Date($json.check_in) >= new Date()',
	'new Date($json.check_out) > new Date($json.check_in)',
	"['single', 'double', 'suite'].includes($json.room_type)",
	'$json.guests >= 1 && $json.guests <= 4',
];

const envelope = (status, data) =>
	node(status, 'set', 3.4, {
		assignments: {
			assignments: [
				{ name: 'status', type: 'string', value: status },
				{ name: 'data', type: 'object', value: data },
				{ name: 'meta.timestamp', type: 'string', value: '={{ $now.toISO() }}' },
			],
		},
		options: {},
	});

/** Each gives the links that check and answer, from the node `first` on, with `work` for valid calls. */
const STEPS = {
	'IF and Set'(first, ...work) {
		const check = node('Check', 'if', 2.2, conditions(...CHECKS));
		return [
			...chain(first, check, ...work, envelope('success', '={{ $json }}')),
			[check, envelope('error', '{"code":"INVALID"}'), 1],
		];
	},
	Code(first, ...work) {
		const check = code(
			'Check',
			`return $input.all().map(({ json: $json }) => ({ json: { status: ${CHECKS.join(' && ')} ? 'success' : 'error', data: $json, meta: { timestamp: new Date().toISOString() } } }));`,
		);
		// It runs the work for invalid calls too, which spares it an IF.
		for (const step of work) Object.assign(step.parameters, { includeOtherFields: true });
		return chain(first, check, ...work);
	},
	'Validate and Standard Output'(first, ...work) {
		const [validate, answer] = [
			node('Validate', 'atdfValidate', 1, { definition: description() }),
			node('Answer', 'atdfStandardOutput', 1),
		];
		return [...chain(first, validate, ...work, answer), [validate, answer, 1]];
	},
	'ATDF Workflow Tool': chain,
	'A tool node that does no work': chain,
};

const subWorkflowOf = (side) =>
	workflow(side, STEPS[side](start(), set('Book', { booking_id: 'B-1' })));

function toolOf(side, subId, id = '') {
	if (side === 'ATDF Workflow Tool') return newestTool(`book_room${id}`, description(id), subId);
	if (STEPS[side] === chain)
		return node(`book_room${id}`, 'CUSTOM.floor', 1, {
			toolName: `book_room${id}`,
			workflowId: subId,
		});
	const inputs = Object.entries(VALID).map(([name, value]) => [
		name,
		`={{ $fromAI('${name}', '', '${typeof value}') }}`,
	]);
	return toolWorkflow(
		`book_room${id}`,
		`Books a room in hotel ${id || 0}.`,
		subId,
		Object.fromEntries(inputs),
	);
}

module.exports = { description, INVALID, STEPS, subWorkflowOf, toolOf, VALID };
