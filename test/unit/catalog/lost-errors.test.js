const {
	atdfTool,
	chain,
	LANGCHAIN,
	node,
	start,
	workflow,
} = require('../../../scripts/host/workflows');
const { problems, toolbox, trigger, wired } = require('./build');

const split = node('Split', 'splitOut', 1);
const tidy = node('Tidy', 'set', 3.4);
const request = node('Request', 'httpRequest', 4.2, {}, { onError: 'continueErrorOutput' });
const answer = node('Answer', 'atdfStandardOutput', 1);
const onError = (next) => [[request, next, 1]];

function warnings(path, links) {
	const sub = workflow('SWF_sub', [...chain(start(), ...path), ...links], { id: 'sub' });
	const server = { nodes: [atdfTool('t', 'description: d\ninputs: []', 'sub')] };
	return problems(server, sub).filter((problem) => problem.endsWith(' Request'));
}

test.each([
	['an open Error output before the end', [split, request, answer], [], 'no-standard-output'],
	['errors that end elsewhere', [split, request, answer], onError(tidy), 'split-endings'],
])('%s can be lost behind ATDF Workflow Tool', (_about, path, links, rule) => {
	expect(warnings(path, links)).toEqual([`${rule} Request`]);
});

test.each([
	['an open Error output of the last node', [split, request], []],
	['an open Error output for one item', [tidy, request, answer], []],
	['two ends for one item', [request, answer], onError(tidy)],
	['one end', [split, request, answer], [...onError(tidy), [tidy, answer]]],
	['a retry', [split, request, answer], onError(request)],
	['Stop and Error', [split, request, answer], onError(node('Stop', 'stopAndError', 1))],
])('%s loses nothing', (_about, path, links) => {
	expect(warnings(path, links)).toEqual([]);
});

test('a Toolbox recovers an open Error output, which a bare Call n8n Workflow Tool loses', () => {
	const sub = workflow('SWF_sub', chain(start(), request, answer), { id: 'sub' });
	const tool = node('t', `${LANGCHAIN}.toolWorkflow`, 2.2, { workflowId: { value: 'sub' } });
	const lost = 'no-standard-output Request';
	expect(problems(wired([tool, trigger]), sub)).toContain(lost);
	expect(problems(wired([tool, toolbox(), trigger]), sub)).not.toContain(lost);
});
