const { atdfTool, chain, node, start, workflow } = require('../../../scripts/host/workflows');
const { problems } = require('./build');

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
