import MiniSearch from 'minisearch';
import { stemmer } from 'stemmer';

import { isCallable, type Listed } from '../catalog/listed';
import { asObject, remember } from '../json';
import { splitWords } from '../words';

const STOP_WORDS = new Set(
	(
		'a an and are as at be by can could do does for from has have how i in is it me my of on or our please ' +
		'so that the their there this to use want was we what when which with would you your'
	).split(' '),
);
const BOOST = { name: 3, tags: 2, description: 1.5, localization: 1, inputs: 0.5 };
const LONGEST_QUERY = 1000;

/** Chinese and Japanese have no spaces, so each character is a term. */
const tokenize = (text: string): string[] =>
	splitWords(
		text
			.normalize('NFKD')
			.replace(/[\u0300-\u036f]/g, '')
			.replace(/[\u3040-\u30ff\u3400-\u9fff]/g, ' $& '),
	);

function fieldsOf({
	name,
	description,
	tool,
	inputSchema,
}: Listed): Record<keyof typeof BOOST, string> {
	const inputs = Object.entries(asObject((tool?.inputSchema ?? inputSchema)?.properties));
	return {
		name,
		tags: [...(tool?.tags ?? []), tool?.metadata.category].join(' '),
		description: [description, tool?.whenToUse, tool?.annotations.title].join(' '),
		localization: Object.values(tool?.localization ?? {})
			.flatMap(Object.values)
			.join(' '),
		inputs: inputs
			.map(([key, schema]) => [key, asObject(schema).description, asObject(schema).enum].join(' '))
			.join(' '),
	};
}

const indexes = new WeakMap<Listed[], MiniSearch>();

function buildIndex(tools: Listed[]): MiniSearch {
	const index = new MiniSearch({
		fields: Object.keys(BOOST),
		tokenize,
		processTerm: (term) => (STOP_WORDS.has(term) ? null : stemmer(term)),
		searchOptions: {
			boost: BOOST,
			prefix: (term) => term.length > 3,
			fuzzy: (term) => (term.length > 4 ? 1 : false),
		},
	});
	index.addAll(tools.flatMap((tool, id) => (isCallable(tool) ? { id, ...fieldsOf(tool) } : [])));
	return index;
}

/** The tools that best fit a request, by BM25. Words are matched, not meanings. */
export function search(
	tools: Listed[],
	query: string,
	limit = 5,
): Array<{ listed: Listed; score: number }> {
	const hits = remember(indexes, tools, () => buildIndex(tools)).search(
		query.slice(0, LONGEST_QUERY),
	);
	return hits.slice(0, limit).flatMap(({ id, score }) => {
		const listed = tools[id as number];
		return listed ? { listed, score: Math.round(score * 100) / 100 } : [];
	});
}
