// Work that lasts until the test lets it end, however busy the machine is.
const { randomUUID } = require('node:crypto');
const { until } = require('../../scripts/host/processes');
const { httpRequest, set } = require('../../scripts/host/workflows');
const { useApi } = require('./api');

/** Each gate has `nodes` that pass a sub-workflow's input on once `open` has been called. */
function useGates() {
	const opened = new Map();
	const api = useApi(async ({ url }) => {
		await opened.get(url);
		return [200, {}];
	});
	return () => {
		const path = `/${randomUUID()}`;
		let open;
		opened.set(path, new Promise((resolve) => (open = resolve)));
		const nodes = [
			httpRequest('Gate', api.url + path),
			set('Input', "={{ $('Start').first().json }}"),
		];
		const reached = () => until('the gate', () => api.requests.some(({ url }) => url === path));
		return { nodes, open, reached, url: api.url + path };
	};
}

module.exports = { useGates };
