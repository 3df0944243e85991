// Loaded into the tests' n8n, whose Agents tab would otherwise fetch a public list of models and their prices.
const { fetch } = globalThis;

globalThis.fetch = async (resource, options) => {
	const { hostname } = new URL(resource.url ?? resource);
	if (['127.0.0.1', 'localhost', ''].includes(hostname)) return await fetch(resource, options);
	throw new TypeError(`The tests do not reach ${hostname}.`);
};
