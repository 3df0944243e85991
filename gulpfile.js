const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const esbuild = require('esbuild');
const { dest, parallel, series, src } = require('gulp');
const { n8n } = require('./package.json');

const OUTPUT = { platform: 'node', target: 'node20', format: 'cjs', outdir: 'dist', outbase: '.' };

const clean = () => fs.promises.rm('dist', { recursive: true, force: true });

/** `core` is the one copy of the libraries that all nodes share. The server's are loaded on its first request. */
const BUNDLES = ['core/index.ts', 'nodes/AtdfServer/libraries/bundle.ts'];

async function bundles() {
	const { metafile } = await esbuild.build({
		...OUTPUT,
		entryPoints: BUNDLES,
		bundle: true,
		metafile: true,
		legalComments: 'none',
		// Less text loads sooner. Names stay, so that a stack trace can still be read.
		minifyWhitespace: true,
		lineLimit: 200,
	});
	fs.writeFileSync('dist/THIRD_PARTY_NOTICES.txt', notices(Object.keys(metafile.inputs)));
}

function notices(files) {
	const folders = files.flatMap(
		(file) => file.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
	);
	const entries = [...new Set(folders)].sort().map((folder) => {
		const { name, version, license } = require(path.resolve(folder, 'package.json'));
		const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
		if (!file) throw new Error(`${name} is bundled but has no licence file`);
		return `${name} ${version} (${license})\n\n${fs.readFileSync(path.join(folder, file), 'utf8')}`;
	});
	return entries.join(`\n${'-'.repeat(80)}\n\n`);
}

const sources = () =>
	esbuild.build({ ...OUTPUT, entryPoints: ['core/library.ts', 'credentials/*.ts', 'cli/*.ts'] });

/** Leaves the bundles out of the nodes' file, which then requires them. */
const requireBundles = {
	name: 'require-bundles',
	setup: (build) =>
		build.onResolve({ filter: /\/(core|bundle)$/ }, ({ path: name, resolveDir }) => {
			const file = path.relative('nodes', path.join(resolveDir, name));
			return { path: `./${file.replaceAll(path.sep, '/')}`, external: true };
		}),
};

/** n8n loads every node when it starts, and one file loads much sooner than 150. Each node's file points to it. */
async function nodes() {
	const entries = n8n.nodes.map((file) => ({ file, name: path.basename(file, '.node.js') }));
	const contents = entries
		.map(({ name }) => `export { ${name} } from './${name}/${name}.node';`)
		.join('\n');
	await esbuild.build({
		...OUTPUT,
		stdin: { contents, resolveDir: 'nodes' },
		outdir: undefined,
		outfile: 'dist/nodes/index.js',
		bundle: true,
		packages: 'external',
		plugins: [requireBundles],
		supported: { 'dynamic-import': false },
	});
	for (const { file, name } of entries) {
		fs.mkdirSync(path.dirname(file), { recursive: true });
		fs.writeFileSync(file, `exports.${name} = require('..').${name};\n`);
	}
}

async function types() {
	const flags = '--declaration --emitDeclarationOnly --noCheck --strict --types node';
	const output = '--target es2023 --module preserve --rootDir . --outDir dist core/library.ts';
	execFileSync(
		process.execPath,
		[require.resolve('typescript/bin/tsc'), ...`${flags} ${output}`.split(' ')],
		{ stdio: 'inherit' },
	);
}

const assets = () =>
	src(['nodes/**/*.{svg,json}', 'credentials/*.svg'], { base: '.' }).pipe(dest('dist'));

exports.build = series(clean, parallel(sources, bundles, nodes, assets, types));
