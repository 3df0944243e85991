const { parseDescription } = require('../../core');

/** A tool with these properties. `root` adds to its schema and `rest` to its description. */
const toolWith = (properties, root = {}, rest = {}) =>
	parseDescription({
		name: 't',
		description: 'A tool.',
		inputSchema: { type: 'object', properties, ...root },
		...rest,
	});

function errorOf(run) {
	try {
		run();
	} catch (error) {
		return error;
	}
	throw new Error('Expected an error');
}

module.exports = { toolWith, errorOf };
