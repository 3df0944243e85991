// `npm run bench` runs every part. `npm run bench -- calls library` runs those named.
const os = require('node:os');
const { inFreshNode, median, round } = require('./measure');

const PARTS = ['calls', 'items', 'library', 'catalog'];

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

async function main() {
	const parts = process.argv.length > 2 ? process.argv.slice(2) : PARTS;
	const unknown = parts.find((part) => !PARTS.includes(part));
	if (unknown) throw new Error(`Unknown part "${unknown}". The parts are: ${PARTS.join(', ')}.`);
	console.log(`${os.availableParallelism()} cores, ${os.cpus()[0].model}`);
	await require('./in-n8n')(parts);
	if (parts.includes('library')) library();
	if (parts.includes('catalog')) await require('./catalog')();
}

main().catch((error) => {
	console.error(error);
	process.exit(1);
});
