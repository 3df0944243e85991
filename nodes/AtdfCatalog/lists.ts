import type { ILoadOptionsFunctions, INodeListSearchResult } from 'n8n-workflow';

import { fetchAllWorkflows } from '../shared/api';

async function workflows(this: ILoadOptionsFunctions, filter = ''): Promise<INodeListSearchResult> {
	const results = (await fetchAllWorkflows(this))
		.filter(({ nodes }) => nodes.some(({ toolOf }) => toolOf.length > 0))
		.map(({ id = '', name }) => ({ name, value: id }))
		.filter(({ name }) => name.toLowerCase().includes(filter.toLowerCase()))
		.sort((one, other) => one.name.localeCompare(other.name));
	return { results };
}

export const methods = { listSearch: { workflows } };
