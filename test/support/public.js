// Other people's schemas and tools. They lie beside the checkout and are never copied into it.
const fs = require('node:fs');
const path = require('node:path');
const Ajv = require('ajv');
const addFormats = require('ajv-formats');

const PUBLIC = path.resolve(__dirname, '../../../shared/public');
const isPresent = fs.existsSync(PUBLIC);
if (!isPresent)
	process.stderr.write('Skipping tests on public data: ../shared/public is absent.\n');

const readPublic = (file) => fs.readFileSync(path.join(PUBLIC, file), 'utf8');

module.exports = {
	testPublic: isPresent ? test : test.skip,
	readPublic,
	publicExamples: () => fs.readdirSync(path.join(PUBLIC, 'atdf/examples')),
	githubTools: () => JSON.parse(readPublic('mcp-tools/github.json')).tools,
	/** A function that gives a value's errors against one of ATDF's schemas. */
	atdfSchema(file) {
		const validate = addFormats(new Ajv({ strict: false })).compile(
			JSON.parse(readPublic(`atdf/${file}`)),
		);
		return (value) => (validate(value) ? [] : validate.errors);
	},
};
