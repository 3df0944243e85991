const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('../../scripts/host/run');

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const PAGES = [
	'README.md',
	...fs
		.readdirSync(path.join(ROOT, 'docs'))
		.filter((name) => name.endsWith('.md'))
		.map((name) => `docs/${name}`),
];
const matches = (pattern) =>
	PAGES.flatMap((page) => [...read(page).matchAll(pattern)].map(([, match]) => [page, match]));
const blocks = (language) => matches(new RegExp(`^ *\`\`\`${language}\\n([^]*?)\`\`\``, 'gm'));

/** The text of a page's first code block in this language. */
const sample = (page, language) => blocks(language).find(([where]) => where === page)[1];

module.exports = { blocks, matches, read, sample };
