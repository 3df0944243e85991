// Puts the tools of the acts into workflows, bare or behind a Toolbox, and plays their scenes.
const { HOSTS } = require('./hosts');
const { REHEARSAL } = require('./scenes');
const { toolbox2 } = require('./tools');

/** ATDF MCP Server is a Toolbox with the defaults itself. */
function behindToolboxes(acts, make, host) {
	const shared = acts.filter(({ box }) => !box).flatMap(({ tools }) => tools(make));
	const own = acts
		.filter(({ box }) => box)
		.map(({ box, title, tools }) => toolbox2(`Toolbox ${title}`, tools(make), box));
	const needsNoBox = host === 'ATDF MCP Server' || shared.length === 0;
	return [...(needsNoBox ? shared : [toolbox2('Toolbox', shared)]), ...own];
}

function throughCallTool(scene) {
	const wrap = ({ name, args }) => ({ name: 'call_tool', args: { name, arguments: args } });
	return { ...scene, rounds: scene.rounds.map((calls) => calls.map(wrap)) };
}

/** The scenes of each run of the agent. */
const runsOf = (scenes) =>
	[
		scenes.filter(({ isAlone }) => !isAlone),
		...scenes.filter(({ isAlone }) => isAlone).map((scene) => [scene]),
	].filter((run) => run.length > 0);

/** A host asks all of its tools for their listings before each call, so one workflow for all acts is slow. */
const ACTS_IN_A_WORKFLOW = 4;

async function performTogether(stage, host, acts, isBare, takes) {
	const tools = isBare
		? acts.flatMap((act) => act.tools(stage.make))
		: behindToolboxes(acts, stage.make, host);
	const { play, list } = await HOSTS[host](stage, tools);
	for (const act of acts) {
		if (act.isPublic && takes.get(REHEARSAL)?.received.length !== 0)
			throw new Error(`The call for ${act.kind} is not known to be refused, so it is not sent.`);
		const isSearched = !isBare && act.box?.mode === 'search';
		for (const run of runsOf(act.scenes)) {
			stage.far.questions.length = 0;
			const played = await play(isSearched ? run.map(throughCallTool) : run);
			const offered = list();
			for (const [index, scene] of run.entries()) {
				// Search and Call is meant to list other tools than those behind it.
				const names = act.box?.mode === 'search' ? [] : scene.rounds.flat().map(({ name }) => name);
				const listed = names.map((name) => offered.find((tool) => tool.name === name) ?? {});
				takes.set(scene, { ...played[index], listed, ...scene.leaves?.() });
			}
		}
	}
}

/** Returns a map from each scene to its take. */
async function perform(stage, host, acts, isBare) {
	const takes = new Map();
	for (let first = 0; first < acts.length; first += ACTS_IN_A_WORKFLOW) {
		const together = acts.slice(first, first + ACTS_IN_A_WORKFLOW);
		await performTogether(stage, host, together, isBare, takes);
	}
	return takes;
}

module.exports = { perform };
