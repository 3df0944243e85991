// People start from the examples, and an imported node keeps its version.
const fs = require('node:fs');
const path = require('node:path');
const { name, n8n } = require('../../package.json');
const { ROOT } = require('../../scripts/host/run');

const newest = Object.fromEntries(
	n8n.nodes.map((file) => {
		const [Node] = Object.values(require(path.join(ROOT, file)));
		const { description } = new Node();
		return [
			`${name}.${description.name}`,
			description.defaultVersion ?? Math.max(...[description.version].flat()),
		];
	}),
);
const folder = path.join(ROOT, 'examples');
const ownNodes = fs
	.readdirSync(folder, { recursive: true })
	.filter((file) => file.endsWith('.json'))
	.flatMap((file) => require(path.join(folder, file)).nodes.map((node) => ({ ...node, file })))
	.filter(({ type }) => type.startsWith(`${name}.`));

test.each(ownNodes)('"$name" in $file has its newest version', ({ type, typeVersion }) => {
	expect(typeVersion).toBe(newest[type]);
});
