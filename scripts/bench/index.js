// `npm run bench` runs every part. `npm run bench -- calls library` runs those named.
const { inFreshNode, median, round, runParts } = require('./measure');

function library() {
	const script = require.resolve('./library');
	for (const name of ['validCall', 'itemMemory', 'limits'])
		console.log(`\n${inFreshNode(script, name).join('\n')}`);
	const starts = Array.from({ length: 9 }, () => inFreshNode(script, 'start'));
	const [ms, megabytes] = ['ms', 'megabytes'].map((key) =>
		round(median(starts.map((each) => each[key]))),
	);
	console.log(`\nLoading the package: ${ms} ms, ${megabytes} MB`);
}

void runParts({
	...require('./in-n8n').parts,
	toolbox: require('./toolbox').overMcp,
	agent: require('./agent'),
	...require('./server'),
	...require('./bytes'),
	library,
	catalog: require('./catalog'),
	audit: require('./audit'),
	report: require('./report'),
	...require('./profile'),
});
