const { audit, readWorkflows } = require('../../../core');
const { atdfTool, chain, node, start, workflow } = require('../../../scripts/host/workflows');

const split = node('Split', 'splitOut', 1);
const request = node('Request', 'httpRequest', 4.2, {}, { onError: 'continueErrorOutput' });
const choice = node('Choice', 'if', 2.2);
const join = node('Join', 'noOp', 1);
const tidy = node('Tidy', 'set', 3.4);
const joined = (fork, last) => [
	[fork, last, 0],
	[fork, last, 1],
];

function warnedNodes(version, first, links) {
	const trigger = start(undefined, version);
	const sub = workflow('SWF_sub', [[trigger, first], ...links], { id: 'sub' });
	const server = { nodes: [atdfTool('t', 'description: d\ninputs: []', 'sub')] };
	return audit(readWorkflows([server, sub]))
		.filter(({ rule }) => rule === 'hidden-runs')
		.map(({ severity, node: name }) => `${severity} ${name}`);
}

test.each([
	[
		'a request whose outputs are joined',
		split,
		[[split, request], ...joined(request, join)],
		'Join',
	],
	['a node after the join', request, [...joined(request, join), [join, tidy]], 'Tidy'],
	['an IF on many items', split, [[split, choice], ...joined(choice, join)], 'Join'],
])('%s hides a run behind trigger 1.1, and not behind 1.2', (_about, first, links, last) => {
	expect(warnedNodes(1.1, first, links)).toEqual([`warning ${last}`]);
	expect(warnedNodes(1.2, first, links)).toEqual([]);
});

test.each([
	['ATDF Standard Output', request, joined(request, node('Answer', 'atdfStandardOutput', 1))],
	['a Merge', request, joined(request, node('Merge', 'merge', 3))],
	['an IF on the one item of the call', choice, joined(choice, join)],
	['a retry', request, [...chain(request, tidy), [request, request, 1]]],
])('%s hides nothing', (_about, first, links) => {
	expect(warnedNodes(1.1, first, links)).toEqual([]);
});
