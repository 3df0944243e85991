// ATDF Workflow Tool shows the editor more parameters than a run gets.
const { NodeHelpers } = require('n8n-workflow');
const { AtdfTool } = require('../../dist/nodes/AtdfTool/AtdfTool.node');
const { BOOK_TABLE_ATDF, BOOK_TABLE_FORM, inAtdf } = require('../support/form');

const type = new AtdfTool();
const FOR_THE_EDITOR = ['boundsValues', 'check', 'editedNode', 'inputsKey', 'inputSource'];

function valuesOf({ description }, typeVersion, stored) {
	const node = { typeVersion };
	const all = NodeHelpers.getNodeParameters(description.properties, stored, true, false, node);
	return Object.fromEntries(Object.entries(all).filter(([name]) => !FOR_THE_EDITOR.includes(name)));
}

test.each(Object.keys(type.nodeVersions).map(Number))(
	'a run of version %s reads the values that the editor shows',
	(version) => {
		const options = { slowCalls: 'job', giveUpAfter: 5, hideFields: 'iban' };
		for (const stored of [{}, { ...BOOK_TABLE_FORM, options }, inAtdf(BOOK_TABLE_ATDF)])
			expect(valuesOf(type.getNodeType(version), version, stored)).toEqual(
				valuesOf(type.nodeVersions[version], version, stored),
			);
	},
);

test('a run of the newest version has no parameter twice, and none with a condition', () => {
	const { properties } = type.getNodeType().description;
	expect(new Set(properties.map(({ name }) => name)).size).toBe(properties.length);
	expect(properties.filter(({ displayOptions }) => displayOptions)).toEqual([]);
});

test('a version of a later release runs as the newest', () => {
	expect(type.getNodeType(99)).toBe(type.getNodeType());
});
