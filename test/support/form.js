// ATDF Workflow Tool's form, as the editor stores it.
const { atdfTool2, chain, start, workflow } = require('../../scripts/host/workflows');

/** `fields` has the trigger's type and the owner's description of each field. */
const triggerInputs = (fields) => ({
	mappingMode: 'defineBelow',
	value: Object.fromEntries(Object.entries(fields).map(([id, [, text]]) => [id, text])),
	schema: Object.entries(fields).map(([id, [triggerType]]) => ({
		id,
		displayName: id,
		triggerType,
		type: 'string',
		display: true,
	})),
});

const rows = (byName, mode = 'list') => ({
	values: Object.entries(byName).map(([value, row]) => ({
		name: { __rl: true, mode, value },
		...row,
	})),
});

const atdfTool3 = (...given) => ({ ...atdfTool2(...given), typeVersion: 3 });
const atdfTool4 = (...given) => ({ ...atdfTool2(...given), typeVersion: 4 });

/** A sub-workflow whose trigger lists these fields. Each is a name, or `{ name, type }`. */
function withFields(name, fields, ...nodes) {
	const values = fields.map((field) => (typeof field === 'string' ? { name: field } : field));
	return workflow(name, chain(start({ workflowInputs: { values } }), ...nodes));
}

const inAtdf = (description) => ({ describeWith: 'atdf', description });

const BOOK_TABLE_FORM = {
	purpose: 'Books a table.',
	whenToUse: 'A guest wants to eat here.',
	triggerInputs: triggerInputs({
		guests: ['number', 'How many come.'],
		area: ['string', 'Where they sit.'],
		note: ['string', 'A wish.'],
	}),
	inputs: rows({
		guests: { type: 'integer', rules: { minimum: 1, maximum: 4 } },
		area: { rules: { allowedValues: 'inside, terrace', default: 'inside' } },
		note: { required: false, rules: { maximum: 20 } },
	}),
	failures: {
		values: [
			{ when: 'field', field: 'guests', equals: '3', code: 'FULL', message: 'No table for 3.' },
		],
	},
};

const BOOK_TABLE_ATDF = `description: Books a table.
when_to_use: A guest wants to eat here.
how_to_use:
  inputs:
    - { name: guests, type: integer, description: How many come., minimum: 1, maximum: 4 }
    - { name: area, type: string, description: Where they sit., default: inside, enum: [inside, terrace] }
    - { name: note, type: string, description: A wish., required: false, maxLength: 20 }
  outputs:
    failure:
      - { code: FULL, description: No table for 3., when: { field: guests, equals: "3" } }
`;

module.exports = {
	atdfTool3,
	atdfTool4,
	BOOK_TABLE_ATDF,
	BOOK_TABLE_FORM,
	inAtdf,
	rows,
	triggerInputs,
	withFields,
};
