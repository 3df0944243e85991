// The one table of scenes. A scene is a list of rounds, and the calls of a round are sent at once.
const { REASON } = require('./far-end');

/** A call, with the status and the words that its envelope has to have. */
const succeeds = (name, args, says = '') => ({ name, args, status: 'success', says });
const fails = (name, args, says = REASON) => ({ name, args, status: 'error', says });

/**
 * `more` may have:
 * - `may`: the allowed differences that the scene can show, beside those that any scene can.
 * - `hosts`: the only hosts that it is played under. ATDF MCP Server counts as the MCP Server Trigger.
 * - `sends`: words that the far end has to receive.
 * - `waits`: a tool waits for a person.
 * - `inChat`: the agent is started from a chat window.
 * - `isSlow`: only the full run plays it.
 * - `isAlone`: it gets an agent's run of its own, because it may pause or end that run.
 */
const scene = (title, rounds, more) => ({ title, rounds, ...more });
const once = (title, call, more) => scene(title, [[call]], more);

const word = (value) => ({ word: value });
const input = (value) => ({ input: value });

/** The five cases of a tool. `says` gives a success's words. `failure` and `nothing` are null where there is none. */
function usual(name, argsOf, { says = (value) => value, failure, nothing, ...more } = {}) {
	const finds = (value) => succeeds(name, argsOf(value), says(value));
	return [
		once('a success', finds('tea'), more),
		failure !== null && once('a failure', failure ?? fails(name, argsOf('broken')), more),
		nothing !== null && once('no result', nothing ?? succeeds(name, argsOf('nothing')), more),
		scene('two calls in a row', [[finds('first')], [finds('second')]], more),
		scene('two calls at once', [[finds('slow'), finds('quick')]], more),
	].filter(Boolean);
}

/** Where a host cannot wait, all cases of a tool that waits end alike, so only the first is played there. */
const whereItCanWait = ([first, ...others]) => [
	first,
	...others.map((each) => ({ ...each, hosts: ['Agent 3'], may: ['cannotRun'] })),
];

/** Bare, a run with two reviewed calls or chat messages at once does not end, so it cannot be compared. */
const isOneAtATime = ({ rounds }) => rounds[0].length === 1;

const WAITS = { waits: true, isAlone: true, may: ['cannotWait'] };
const SUB_WORKFLOW_WAITS = { ...WAITS, may: ['stillWaiting'] };
const REFUSED = { isAlone: true, may: ['refused'] };
const AGENTS = ['Agent 2.2', 'Agent 3'];

/** No tool takes this as its text. It is tried on SearXNG, on loopback, before a tool of a public host gets it. */
const unfit = (name) => fails(name, { input: [{}, {}], other: {} }, 'VALIDATION_ERROR');
const REHEARSAL = once('a call that is refused', unfit('searxng-search'), REFUSED);

const publicHost = (kind, type, name) => ({
	kind,
	isPublic: true,
	tools: (make) => [make.text(name, type)],
	scenes: [once('a call that is refused', unfit(name), REFUSED)],
});

/** The arguments that make a sub-agent call its tool once in each of these rounds. */
const delegating = (name, ...words) => ({
	rounds: JSON.stringify(words.map((value) => [[name, word(value)]])),
});
const forReview = (value) => ({ toolParameters: word(value), hitlParameters: {} });
const cart = (node, says = 'tea') => [
	[succeeds(`${node}_open_cart`, word('tea'))],
	[succeeds(`${node}_list_cart`, {}, says)],
];
const shelf = (value) => succeeds('shelves', { input: 'tea', shelf: value }, 'About tea');

/**
 * Each act has a kind of the table of kinds, its tool nodes and their scenes. `box` has the settings of a
 * Toolbox of the act's own; the other acts share one with the defaults.
 */
const ACTS = [
	{
		kind: 'httpRequest',
		tools: (make) => [
			make.http('http'),
			make.counting('counting'),
			make.http('stopping', { onError: 'stopWorkflow' }),
		],
		scenes: [
			...usual('http', word),
			once('an error with status 200', fails('http', word('sorry'))),
			once('a download', succeeds('http', word('picture')), { may: ['files'] }),
			once('a long result', succeeds('http', word('long')), { isAlone: true, may: ['cut'] }),
			once('a failure that is set to stop the workflow', fails('stopping', word('broken')), {
				isAlone: true,
				may: ['goesOn'],
			}),
			once('a number as text', succeeds('counting', { count: '2' }, '2'), {
				isAlone: true,
				may: ['repaired'],
			}),
			once('a missing argument', fails('counting', {}, 'VALIDATION_ERROR'), REFUSED),
			once('an unknown argument', fails('counting', { count: 2, colour: 'red' }, 'colour'), {
				may: ['unknown'],
			}),
		],
	},
	{
		kind: 'appNode',
		tools: (make) => [
			make.issues('issues'),
			make.issues('continuing', { onError: 'continueRegularOutput' }),
		],
		scenes: [
			...usual('issues', word),
			once('rows that look like failures', succeeds('issues', word('rows'), 'Paper jam')),
			once('what Continue leaves', fails('continuing', word('broken'), 'Bad request')),
		],
	},
	{
		kind: 'appNode',
		title: 'that waits',
		tools: (make) => [
			make.sendAndWait('ask'),
			make.sendAndWait('ask_with_item', "={{ $fromAI('word') }} {{ typeof $json }}"),
			make.dispatch('dispatch'),
		],
		scenes: [
			...whereItCanWait(
				usual('ask', word, {
					...WAITS,
					says: () => '"approved":true',
					failure: fails('ask', word('unsent')),
					nothing: null,
				}),
			),
			once('Dispatch and Wait', succeeds('dispatch', word('main'), '"deployed":"main"'), WAITS),
			once('it reads its whole item', succeeds('ask_with_item', word('tea'), 'approved'), {
				...WAITS,
				hosts: ['Agent 3'],
				may: ['sharedItem'],
			}),
		],
	},
	{
		kind: 'chat',
		tools: (make) => [make.chat('say')],
		scenes: whereItCanWait(
			usual('say', word, {
				...WAITS,
				inChat: true,
				says: () => '"sent":true',
				failure: null,
				nothing: null,
			}).filter(isOneAtATime),
			// n8n looks for a chat's next message only every three seconds, so the second scene is slow.
		).map((each, index) => ({ ...each, isSlow: index > 0 })),
	},
	{
		kind: 'review',
		tools: (make) => [make.review('Review', [make.http('reviewed')])],
		scenes: whereItCanWait([
			...usual('reviewed', forReview, WAITS).filter(isOneAtATime),
			once(
				'a call that is declined',
				fails('reviewed', forReview('unwanted'), 'CALL_DECLINED'),
				WAITS,
			),
		]),
	},
	{
		kind: 'remoteServer',
		title: 'in version 1.2',
		hosts: ['Agent 3'],
		tools: (make) => [make.remote('old', { typeVersion: 1.2 })],
		scenes: [
			once('a failure', fails('old_find', word('broken'))),
			scene('a new session for each call, as bare', cart('old', 'No cart')),
		],
	},
	{
		kind: 'graphQl',
		tools: (make) => [make.graphQl('graph')],
		scenes: [
			...usual('graph', word),
			once('a response with errors', fails('graph', word('wrong'))),
		],
	},
	{
		kind: 'oldHttpRequest',
		tools: (make) => [make.oldHttp('old_http')],
		scenes: usual('old_http', word, { may: ['cannotRun'] }),
	},
	{
		kind: 'callWorkflow',
		tools: (make) => [make.callWorkflow('flow', 'finds'), make.callWorkflow('approve', 'waits')],
		scenes: [
			...usual('flow', word, { may: ['nothing'] }),
			once('an approval', succeeds('approve', word('tea'), 'granted'), SUB_WORKFLOW_WAITS),
		],
	},
	{
		kind: 'atdfTool',
		tools: (make) => [
			make.atdfTool('own', 'finds'),
			make.atdfTool('own_approve', 'waits', { slowCalls: 'pause' }),
		],
		scenes: [
			...usual('own', word, { nothing: fails('own', word('nothing'), 'EMPTY_TOOL_RESPONSE') }),
			once('an approval', succeeds('own_approve', word('tea'), 'granted'), {
				...WAITS,
				hosts: ['Agent 3'],
			}),
		],
	},
	{
		kind: 'toolbox',
		tools: (make) => [make.toolbox('Inner', [make.http('nested'), make.sendAndWait('nested_ask')])],
		scenes: [
			...usual('nested', word),
			once('Send and Wait', succeeds('nested_ask', word('tea'), '"approved":true'), WAITS),
		],
	},
	{
		kind: 'remoteServer',
		tools: (make) => [make.remote('shop')],
		scenes: [
			...usual('shop_find', word),
			scene('a session that lasts for the run', cart('shop'), { hosts: AGENTS }),
			once('structured content', succeeds('shop_stock', {}, '"left":2')),
			once('text beside structured content', succeeds('shop_stock', {}, 'Order more soon'), {
				hosts: ['Agent 3'],
			}),
			once(
				'an object without declared keys',
				succeeds('shop_paint', { style: { colour: 'red' } }),
				{
					sends: '{"style":{"colour":"red"}}',
					may: ['wholeArguments'],
				},
			),
		],
	},
	{
		kind: 'subAgent',
		tools: (make) => [
			make.subAgent('helper', [make.http('find'), make.callWorkflow('helper_approve', 'waits')]),
			make.subAgent(
				'old_helper',
				[make.http('old_find'), make.callWorkflow('old_approve', 'waits')],
				2.2,
			),
		],
		scenes: [
			...usual('helper', (value) => delegating('find', value), {
				says: () => 'Done.',
				failure: fails('helper', delegating('find', 'a', 'b', 'c'), 'Max iterations'),
				nothing: null,
				may: ['cannotRun'],
			}),
			once('version 2.2', succeeds('old_helper', delegating('old_find', 'tea'), 'Done.')),
			once(
				'an approval',
				succeeds('helper', delegating('helper_approve', 'tea'), 'Done.'),
				SUB_WORKFLOW_WAITS,
			),
			once(
				'an approval in version 2.2',
				succeeds('old_helper', delegating('old_approve', 'tea'), 'granted'),
				{ ...WAITS, may: ['oldSubAgent'] },
			),
		],
	},
	{ kind: 'code', tools: (make) => [make.code('code')], scenes: usual('code', input) },
	{
		kind: 'other',
		tools: (make) => [make.langChainCode('custom')],
		scenes: [
			...usual('custom', input, { hosts: ['MCP Server Trigger', 'Agent 2.2'] }),
			once('a node that the engine cannot run', fails('custom', input('tea'), 'output set'), {
				hosts: ['Agent 3'],
			}),
		],
	},
	{
		kind: 'think',
		tools: (make) => [make.text('think', 'toolThink', 1.1)],
		scenes: usual('think', input, { failure: null, nothing: succeeds('think', input('')) }),
	},
	{
		kind: 'calculator',
		tools: (make) => [make.text('sum', 'toolCalculator')],
		scenes: usual('sum', (value) => input(`${value.charCodeAt(0)} * 2`), {
			says: (value) => String(value.charCodeAt(0) * 2),
			failure: fails('sum', input('two and two'), 'not a sum'),
			nothing: null,
		}),
	},
	{
		kind: 'vectorStore',
		tools: (make) => [
			make.vectorStore('documents'),
			make.vectorStore('shelves', {
				metadata: { metadataValues: [{ name: 'shelf', value: "={{ $fromAI('shelf') }}" }] },
			}),
		],
		scenes: [
			...usual('documents', input),
			scene('a filter from the model, after another tool', [[shelf('top')], [shelf('low')]], {
				sends: '"shelf":"low"',
				may: ['wholeArguments'],
			}),
		],
	},
	{
		kind: 'vectorStoreQuestion',
		tools: (make) => [make.question('question')],
		scenes: usual('question', input),
	},
	{
		kind: 'searXng',
		tools: (make) => [make.text('web', 'toolSearXng')],
		scenes: [
			...usual('searxng-search', input, {
				failure: fails('searxng-search', input('broken'), '400'),
			}),
			REHEARSAL,
		],
	},
	publicHost('wikipedia', 'toolWikipedia', 'wikipedia'),
	publicHost('serpApi', 'toolSerpApi', 'search'),
	publicHost('wolframAlpha', 'toolWolframAlpha', 'wolfram_alpha'),
	{
		kind: 'httpRequest',
		title: 'in Search and Call',
		box: { mode: 'search' },
		tools: (make) => [make.http('hidden'), make.callWorkflow('hidden_approve', 'waits')],
		scenes: [
			...usual('hidden', word),
			once('an approval', succeeds('hidden_approve', word('tea'), 'granted'), {
				...WAITS,
				hosts: ['Agent 3'],
			}),
		],
	},
	{
		kind: 'remoteServer',
		title: 'with a Timeout',
		box: { timeout: 60 },
		hosts: ['Agent 3'],
		tools: (make) => [
			make.remote('timed'),
			make.sendAndWait('timed_ask'),
			make.callWorkflow('timed_approve', 'waits'),
		],
		scenes: [
			scene('a session', cart('timed'), { may: ['newSession'] }),
			once('Send and Wait', succeeds('timed_ask', word('tea'), 'approved'), {
				...WAITS,
				may: ['timeout'],
			}),
			once('an approval', succeeds('timed_approve', word('tea'), 'granted'), {
				...WAITS,
				may: ['timeout'],
			}),
		],
	},
];

module.exports = { ACTS, REHEARSAL, fails, once, scene, succeeds, usual, word };
