const { errorEnvelope, successEnvelope } = require('../../core');
const { runNode } = require('../../scripts/host/engine');

const check = (options, items) => runNode('atdfResponseCheck', { options }, items);
const [found, failed] = [successEnvelope({ id: 1 }), errorEnvelope({ code: 'NO', message: 'No.' })];

test('envelopes of either status are valid, and anything else is replaced', async () => {
	const binary = { data: { data: 'YQ==', mimeType: 'text/plain' } };
	const mcpResult = { content: [{ type: 'text', text: JSON.stringify([failed]) }], isError: true };
	const { json, outputs } = await check({ toolName: 'sub' }, [
		found,
		{ json: { id: 1 }, binary },
		mcpResult,
	]);
	expect(json[0]).toEqual([found, failed]);
	expect(outputs[1]).toMatchObject([
		{
			json: { data: { details: { tool_name: 'sub', received_response_preview: '{"id":1}' } } },
			binary,
			pairedItem: { item: 1 },
		},
	]);
});

test('a Response Field that the item lacks is not blamed on the tool', async () => {
	const { json } = await check({ responseField: 'bdy' }, [{ body: found }]);
	expect(json).toMatchObject([
		[],
		[{ data: { code: 'TOOL_MISCONFIGURED', message: expect.stringContaining('"bdy"') } }],
	]);
});

test('a definition checks data, in a field, with errors in the chosen format', async () => {
	const definition = 'tool_id: sub\ndescription: d\ninputs: []\noutputSchema: { required: [name] }';
	const { json } = await check({ definition, responseField: 'body', errorFormat: 'problem' }, [
		{ body: JSON.stringify(found) },
		{ body: failed },
	]);
	expect(json).toMatchObject([
		[{ errors: [{ code: 'NO' }] }],
		[{ errors: [{ code: 'INVALID_TOOL_RESPONSE_STRUCTURE', tool_name: 'sub' }] }],
	]);
});

test('statusOnly, and an unreadable definition', async () => {
	expect((await check({ statusOnly: true }, [{ status: 'success' }])).json).toEqual([
		[{ status: 'success' }],
		[],
	]);
	expect((await check({ definition: 'Prose.' }, [found])).error.message).toMatch(
		/not an ATDF description/,
	);
});
