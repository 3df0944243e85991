// The callers of ATDF MCP Server, and the credential that gives each of them a key.
import { formRows } from '../description/read/form';
import { asText, type JsonObject } from '../json';

/** Who has called. Expressions see it as `$json.user`. */
export type User = {
	/** A key's name, or a token's `sub`. */
	id: string;
	email?: string;
	scopes: string[];
	roles: string[];
	claims: JsonObject;
};

export interface NamedKey {
	key: string;
	inUrl: boolean;
	user: User;
}

const SHORTEST_KEY = 16;

export const commaList = (text: unknown): string[] =>
	(asText(text) ?? '').split(',').flatMap((each) => each.trim() || []);

/** Undefined unless each claim has a value and a name of its own. */
function claimsIn(text: unknown): JsonObject | undefined {
	const pairs = commaList(text).map((each) => /^([^\s=]+)\s*=\s*(.+)$/.exec(each)?.slice(1) ?? []);
	const claims: JsonObject = Object.fromEntries(pairs.filter(({ length }) => length > 0));
	return Object.keys(claims).length === pairs.length ? claims : undefined;
}

const trimmed = (value: unknown): string => String(value ?? '').trim();

/** The keys that work, and a sentence for each row that is left out. No sentence shows a key. */
export function readKeys(collection: unknown): { keys: NamedKey[]; faults: string[] } {
	const rows = formRows(collection);
	const uses = new Map<string, number>();
	for (const { key } of rows) uses.set(trimmed(key), (uses.get(trimmed(key)) ?? 0) + 1);

	const read = rows.map((row, index): NamedKey | string => {
		const [id, key, claims] = [trimmed(row.name), trimmed(row.key), claimsIn(row.claims)];
		if (id === '') return `Key ${index + 1} has no Name.`;
		if (key.length < SHORTEST_KEY)
			return `The key of "${id}" has fewer than ${SHORTEST_KEY} characters.`;
		if (/[^ -~]/.test(key))
			return `The key of "${id}" has a character that is not ASCII, which a header cannot carry.`;
		if (uses.get(key) !== 1) return `The key of "${id}" is also in another row.`;
		if (!claims)
			return `The Claims of "${id}" cannot be read. Write each once, as in "partner=acme, region=eu".`;
		return {
			key,
			inUrl: row.inUrl === true,
			user: { id, scopes: [], roles: commaList(row.roles), claims },
		};
	});
	return {
		keys: read.filter((each) => typeof each !== 'string'),
		faults: read.filter((each) => typeof each === 'string'),
	};
}
