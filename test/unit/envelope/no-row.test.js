const { noRowAdvice, parseDescription } = require('../../../core');

const declared = parseDescription(
	'description: d\ninputs: []\noutputs: { failure: [{ code: GONE, when: { empty: true } }] }',
);
const adviceFor = (parameters, tool) =>
	noRowAdvice({ name: 'Q', type: 'n8n-nodes-base.postgres', parameters }, tool).join();
const query = (text) => ({ operation: 'executeQuery', query: text });

test.each([
	[query('UPDATE t SET a = 1'), undefined, /RETURNING.*Nothing Is Found/],
	[query("=delete from t where a = 'returning'"), declared, /RETURNING id\.$/],
	[query('update t set a = 1 returning id'), undefined, /model, add a failure/],
	[{ operation: 'deleteTable', deleteCommand: 'delete' }, declared, /RETURNING/],
	[query('update t set a = 1 returning id'), declared, /^$/],
	[query('select * from t for update nowait'), undefined, /^$/],
	[query('insert into t values (1)'), undefined, /^$/],
])('the owner of %j is told what is missing', (parameters, tool, expected) => {
	expect(adviceFor(parameters, tool)).toMatch(expected);
});
