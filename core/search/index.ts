// The Toolbox and the Catalog both search for tools with this module.
import { distance } from 'fastest-levenshtein';
import { LRUCache } from 'lru-cache';
import MiniSearch from 'minisearch';
import { stemmer } from 'stemmer';

import type { Tool } from '../description/tool';
import { asObject, remember, type JsonObject } from '../json';
import { splitWords } from '../words';

const STOP_WORDS = new Set(
	(
		'a an and are as at be by can could do does for from has have how i in is it me my of on or our please ' +
		'so that the their there this to use want was we what when which with would you your'
	).split(' '),
);
const BOOST = { name: 3, tags: 2, description: 1.5, localization: 1, inputs: 0.5 };
const LONGEST_QUERY = 1000;

interface Searchable {
	name: string;
	description: string;
	tool?: Tool;
	inputSchema?: JsonObject;
}

/** `XMLParser` is two words, and `listIDs` too. Chinese and Japanese have no spaces, so each character is a word. */
const tokenize = (text: string): string[] =>
	splitWords(
		text
			.normalize('NFKD')
			.replace(/[\u0300-\u036f]/g, '')
			.replace(/(\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, '$1 ')
			.replace(/[\u3040-\u30ff\u3400-\u9fff]/g, ' $& '),
	);

function fieldsOf({
	name,
	description,
	tool,
	inputSchema,
}: Searchable): Record<keyof typeof BOOST, string> {
	const inputs = Object.entries(asObject((tool?.inputSchema ?? inputSchema)?.properties));
	return {
		name,
		tags: [...(tool?.tags ?? []), tool?.metadata.category].join(' '),
		description: [tool?.description ?? description, tool?.whenToUse, tool?.annotations.title].join(
			' ',
		),
		localization: Object.values(tool?.localization ?? {})
			.flatMap(Object.values)
			.join(' '),
		inputs: inputs
			.map(([key, schema]) => [key, asObject(schema).description, asObject(schema).enum].join(' '))
			.join(' '),
	};
}

interface SearchIndex {
	ranker: MiniSearch;
	words: string[];
}

function buildIndex(documents: Array<Record<string, string>>): SearchIndex {
	const ranker = new MiniSearch({
		fields: Object.keys(BOOST),
		tokenize,
		processTerm: (term) => (STOP_WORDS.has(term) ? null : stemmer(term)),
		searchOptions: { boost: BOOST, prefix: (term) => term.length > 3 },
	});
	ranker.addAll(documents.map((fields, id) => ({ id, ...fields })));
	return { ranker, words: [...new Set(documents.flatMap(Object.values).flatMap(tokenize))] };
}

// A Toolbox makes its list anew for every request, so an index is also kept under the text that it was made from.
const byList = new WeakMap<object, SearchIndex>();
const byText = new LRUCache<string, SearchIndex>({
	maxSize: 16_000_000,
	sizeCalculation: (_index, text) => text.length,
});

function indexOf(tools: Searchable[]): SearchIndex {
	const documents = tools.map(fieldsOf);
	return remember(byText, JSON.stringify(documents), () => buildIndex(documents));
}

const swaps = (word: string): string[] =>
	[...word.slice(1)].map((next, at) => word.slice(0, at) + next + word[at] + word.slice(at + 2));

/** Whether so many edits turn one word into the other. Swapping two neighbouring letters is one edit. */
function isWithin(edits: number, word: string, other: string): boolean {
	const apart = distance(word, other);
	if (apart <= edits || apart > 2 * edits) return apart <= edits;
	return swaps(word).some((swapped) => isWithin(edits - 1, swapped, other));
}

/** The known words that are nearest to `word`, at most two edits away. Short words get fewer edits. */
function corrections(word: string, known: string[]): string[] {
	const allowed = word.length > 40 ? [] : [1, 2].filter((edits) => word.length >= 3 + edits);
	const near = allowed.map((edits) => known.filter((other) => isWithin(edits, word, other)));
	return near.find(({ length }) => length > 0) ?? [];
}

/** The tools that best fit a request, by BM25. Words are matched, not meanings. A tool with exactly that name is first. */
export function search<T extends Searchable>(
	tools: T[],
	request: string,
	limit = 5,
): Array<{ listed: T; score: number }> {
	const { ranker, words } = remember(byList, tools, () => indexOf(tools));
	const query = request.slice(0, LONGEST_QUERY);
	const isKnown = (word: string): boolean => STOP_WORDS.has(word) || ranker.search(word).length > 0;
	const spelt = tokenize(query).flatMap((word) =>
		isKnown(word) ? word : corrections(word, words),
	);
	const hits = ranker
		.search(spelt.join(' '))
		.map(({ id, score }) => ({ listed: tools[id] as T, score }));
	const wanted = tokenize(query).join('');
	const named = tools.filter(({ name }) => wanted && tokenize(name).join('') === wanted);
	// A name with a star stands for the tools of a remote MCP server, and cannot be called.
	return [
		...named.map((listed) => ({ listed, score: (hits[0]?.score ?? 0) + 1 })),
		...hits.filter(({ listed }) => !named.includes(listed)),
	]
		.filter(({ listed }) => !listed.name.endsWith('*'))
		.slice(0, limit)
		.map(({ listed, score }) => ({ listed, score: Math.round(score * 100) / 100 }));
}
