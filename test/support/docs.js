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

/** The text of a page's first code block in this language that has these words. */
const sample = (page, language, words = '') =>
	blocks(language).find(([where, text]) => where === page && text.includes(words))[1];

module.exports = { blocks, matches, read, sample };
