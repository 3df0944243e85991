/** A copy of a node with the expressions that these findings suggest. */
function mended(node, findings) {
	const parameters = structuredClone(node.parameters);
	for (const { parameter, expression } of findings.flatMap(({ edits }) => edits)) {
		const path = parameter.split('.');
		const key = path.pop();
		path.reduce((holder, step) => (holder[step] ??= {}), parameters)[key] = `=${expression}`;
	}
	return { ...node, parameters };
}

module.exports = { mended };
