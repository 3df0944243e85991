// n8n's GraphQL node ignores the HTTP status, so the body of a refusal arrives as an ordinary item.
const { kindOf } = require('../../../core');
const { node } = require('../../../scripts/host/workflows');

function errorIn(item, parameters) {
	const graphQl = node('graph', 'graphqlTool', 1.1, parameters);
	return kindOf(graphQl).errorIn(item, graphQl);
}

test.each([
	[{ message: 'Bad credentials', status: '401' }, 'Bad credentials'],
	[{ detail: 'Not authenticated' }, 'Not authenticated'],
	[{}, 'The server did not send a GraphQL response.'],
])('%j is no GraphQL response, so it is a failure', (item, reason) => {
	expect(errorIn(item)).toBe(reason);
});

test.each([{ data: { found: [] } }, { errors: [{ message: 'No' }] }, { error: 'No' }])(
	'%j is left to be judged by its shape',
	(item) => expect(errorIn(item)).toBeUndefined(),
);

test('a response that is asked for as text may be under any key', () => {
	expect(errorIn({ body: '{"data":{}}' }, { responseFormat: 'string' })).toBeUndefined();
});
