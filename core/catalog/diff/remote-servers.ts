// An entry such as `GitHub_*` stands for all tools of a remote MCP server. A tool that either version names,
// for example in Allowed Tools, gets its own entry so that it can be compared.
import { remember } from '../../json';
import { allowLists, allows, type Route } from '../../workflow/wiring';
import type { Listed } from '../listed';

const allowsAll = (route: Route): boolean => allowLists(route).length === 0;

function namedBy({ name, prefix, except = [], routes = [] }: Listed): string[] {
	if (prefix === undefined) return [name];
	const allowed = routes.flatMap(allowLists).flat();
	return [...except, ...allowed.filter((each) => each.startsWith(prefix))];
}

function spellOut<T extends Listed>(tools: T[], namesByNode: Map<unknown, Set<string>>): T[] {
	const listedBy = new Map<unknown, string[]>();
	for (const { node, name } of tools) remember(listedBy, node, (): string[] => []).push(name);
	return tools.flatMap((listed) => {
		const { prefix, except = [], node, routes = [] } = listed;
		if (prefix === undefined) return listed;
		const others = [...except, ...(listedBy.get(node) ?? [])];
		const named = [...(namesByNode.get(node?.name) ?? [])]
			.filter((name) => name.startsWith(prefix) && !others.includes(name))
			.map((name) => ({ ...listed, name, routes: routes.filter((route) => allows(route, name)) }));
		const rest = { ...listed, routes: routes.filter(allowsAll) };
		return [...named, rest].filter((each) => each.routes.length > 0);
	});
}

export function withNamedTools<T extends Listed>(before: T[], after: T[]): [T[], T[]] {
	const namesByNode = new Map<unknown, Set<string>>();
	for (const listed of [...before, ...after]) {
		const names = remember(namesByNode, listed.node?.name, () => new Set<string>());
		for (const name of namedBy(listed)) names.add(name);
	}
	return [spellOut(before, namesByNode), spellOut(after, namesByNode)];
}
