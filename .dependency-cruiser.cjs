// The levels of the source. A folder may import only from those before it in its list, types included.
const LEVELS = {
	core: 'schema values description arguments envelope result jobs workflow search toolbox server catalog',
	'core/description/read': 'yaml inputs text sections',
	'core/arguments': 'keys check repair messages',
	'core/workflow': 'model inputs kinds pasted',
	'nodes/shared': 'host call toolbox',
	'nodes/shared/host': 'read patches',
};

const upward = Object.entries(LEVELS).flatMap(([parent, list]) =>
	list
		.split(' ')
		.slice(0, -1)
		.map((folder, index) => ({
			name: 'levels',
			from: { path: `^${parent}/${folder}/` },
			to: {
				path: `^${parent}/(${list
					.split(' ')
					.slice(index + 1)
					.join('|')})/`,
			},
		})),
);

module.exports = {
	forbidden: [
		...upward,
		{
			name: 'nodes-stay-apart',
			from: { path: '^nodes/([^/]+)/' },
			to: { path: '^nodes/Atdf', pathNot: '^nodes/$1/' },
		},
		{ name: 'no-cycle-of-files', from: {}, to: { circular: true } },
		{ name: 'no-cycle-of-folders', scope: 'folder', from: {}, to: { circular: true } },
	].map((rule) => ({ severity: 'error', ...rule })),
	options: { tsPreCompilationDeps: true, includeOnly: '^(core|nodes|cli|credentials)/' },
};
