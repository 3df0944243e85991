// The differential test. Each scene is played in real n8n twice, bare and behind a Toolbox of version 2.
const { kindOf } = require('../../../core');
const { KINDS } = require('../../../core/workflow/kinds/table');
const { useAgents } = require('../agents');
const { compare } = require('./compare');
const { explanationOf } = require('./differences');
const { useFarEnd } = require('./far-end');
const { perform } = require('./perform');
const { prepareTools } = require('./tools');

const MINUTES_FOR_A_HOST = 10;

/** ATDF MCP Server has no bare tools, so it is compared with those of n8n's own trigger. */
const bareHostOf = (host) => (host === 'ATDF MCP Server' ? 'MCP Server Trigger' : host);

function actsUnder(host, acts) {
	const isPlayed = ({ hosts }) => hosts?.includes(host) ?? true;
	return acts
		.filter(isPlayed)
		.map((act) => ({ ...act, scenes: act.scenes.filter(isPlayed) }))
		.filter(({ scenes }) => scenes.length > 0);
}

function useStage(getClient) {
	const stage = { far: useFarEnd(), agents: useAgents(getClient) };
	beforeAll(async () => {
		stage.client = getClient();
		stage.make = await prepareTools(stage.client, stage.far, stage.agents);
	});
	return stage;
}

/** An act's kind has to be that of one of its nodes, or the kind would only seem to be covered. */
function testKinds(stage, acts) {
	test.each(acts.map((act) => [act.kind, act]))(
		'an act for %s has such a node',
		(kind, { tools }) => {
			expect(tools(stage.make).map((tool) => kindOf(tool.node ?? tool))).toContain(KINDS[kind]);
		},
	);
}

/** Defines a test for each scene under each host. Returns a set that gets the allowed differences that were shown. */
function testScenes(stage, actsOfHosts) {
	const shown = new Set();
	const bareOf = {};

	describe.each(Object.keys(actsOfHosts))('%s', (host) => {
		const acts = actsUnder(bareHostOf(host), actsOfHosts[host]);
		let bare, boxed;
		beforeAll(async () => {
			bare = bareOf[bareHostOf(host)] ??= await perform(stage, bareHostOf(host), acts, true);
			boxed = await perform(stage, host, acts, false);
		}, MINUTES_FOR_A_HOST * 60_000);

		const cases = acts.flatMap(({ kind, title = '', scenes }) =>
			scenes.map((scene) => [`${kind} ${title}`.trim(), scene.title, scene]),
		);
		test.each(cases)('%s: %s', (_act, _title, scene) => {
			const seen = compare(host, scene, bare.get(scene), boxed.get(scene));
			const explanation = explanationOf(scene, seen);
			if (seen.differsIn.length > 0) shown.add(explanation);
			const isAllowed = (seen.differsIn.length === 0 && seen.goesAsWritten) || explanation;
			expect(isAllowed ? undefined : { ...seen, envelopes: undefined }).toBeUndefined();
		});
	});
	return shown;
}

module.exports = { testKinds, testScenes, useStage };
