const { convert } = require('../../core');
const w = require('../../scripts/host/workflows');
const { n8n, serve, unique } = require('../support/n8n');

test('a draft has the sentence that n8n lists for a node without a description', async () => {
	const credentials = await n8n.credential('airtableTokenApi', { accessToken: 'unused' });
	const row = { base: w.selector('app1'), table: w.selector('tbl1'), id: 'rec1' };
	const airtable = (name, parameters) =>
		w.node(name, 'airtableTool', 2.1, { ...row, ...parameters }, { credentials });
	const named = airtable('Delete a record in Airtable1', { operation: 'deleteRecord' });
	const tools = [
		named,
		airtable('Airtable'),
		airtable('Find', { operation: 'search' }),
		w.node('Now', 'dateTimeTool', 2),
	];
	const listed = await (await serve(tools)).list();
	const sentences = Object.fromEntries(listed.map(({ name, description }) => [name, description]));

	const path = unique('drafts');
	const definition = JSON.stringify({
		nodes: [...tools, w.node('Other', 'n8n-nodes-absent.shopTool', 1)],
	});
	const catalog = w.node('Catalog', 'atdfCatalog', 2, {
		operation: 'convert',
		definition,
		target: 'atdf',
	});
	await n8n.publish(
		w.workflow(path, w.chain(w.webhook(path, { responseData: 'allEntries' }), catalog)),
	);
	const drafts = await (await fetch(`${n8n.url}/webhook/${path}`, { method: 'POST' })).json();
	expect(
		Object.fromEntries(drafts.map((draft) => [draft.name, draft.definition.description])),
	).toEqual({
		...sentences,
		Other: 'Other in Shop',
	});
	// Without n8n, a node that still has the editor's name gives the same sentence.
	const [draft] = convert(named);
	expect(draft.definition.description).toBe(sentences[draft.name]);
});
