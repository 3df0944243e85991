// Sends 20,000 distinct descriptions through ATDF Validate in n8n's engine, and prints the heap on the way.
const assert = require('node:assert');
const { description, VALID } = require('../bench/hotel');
const { heapMegabytes, round } = require('../bench/measure');
const { runNode } = require('../host/engine');

async function main() {
	const heaps = {};
	for (let seen = 0; seen <= 20_000; seen += 1000) {
		if (seen % 5000 === 0) heaps[seen] = round(heapMegabytes());
		const items = Array.from({ length: 1000 }, (_, index) => ({
			...VALID,
			atdf: description(seen + index + 1),
		}));
		assert.equal(
			(await runNode('atdfValidate', { source: 'field' }, items)).json[0].length,
			items.length,
		);
	}
	console.log(JSON.stringify(heaps));
}

void main();
