import { distance } from 'fastest-levenshtein';

import { fold, splitWords } from '../../words';
import { nameOfN8nTool, type Listed } from '../list';
import type { AuditRemark, AuditRule, Host } from './rule';

const SIMILAR_WORDING = 0.85;

interface Traits {
	listed: Listed;
	name: string;
	nameWords: string;
	words: Set<string>;
}

function traitsOf(listed: Listed): Traits {
	const words = new Set(splitWords(`${listed.description} ${listed.tool?.whenToUse ?? ''}`));
	return {
		listed,
		name: fold(listed.name),
		nameWords: splitWords(listed.name).sort().join(),
		words,
	};
}

function likeness(a: Traits, b: Traits): string | undefined {
	// `get_x` and `set_x` are one letter apart and clear enough.
	const isOneLetterOff =
		a.name[0] === b.name[0] && a.name.length > 5 && distance(a.name, b.name) <= 1;
	if (a.nameWords === b.nameWords || isOneLetterOff) return 'names';
	const shared = [...a.words].filter((word) => b.words.has(word)).length;
	return shared / (a.words.size + b.words.size - shared) >= SIMILAR_WORDING
		? 'descriptions'
		: undefined;
}

const shareHost = (a: Listed, b: Listed): boolean =>
	a.node?.toolOf.some((host) => b.node?.toolOf.includes(host)) ?? false;

export const HOST_RULES: Record<string, AuditRule<Host>> = {
	'no-authentication': {
		severity: 'error',
		check: ({ workflow }) =>
			workflow.nodes
				.filter(
					(node) =>
						node.type === 'mcpTrigger' &&
						!node.disabled &&
						(node.parameters.authentication ?? 'none') === 'none',
				)
				.map((node) => ({
					node,
					message: 'Anyone who has the address can call these tools.',
					fix: 'Set Authentication on the trigger, for example Bearer Auth.',
				})),
	},
	'duplicate-tool': {
		severity: 'error',
		check({ workflow, tools }) {
			const names = new Map(tools.map(({ node, name }) => [node, name]));
			const taken = new Map<string, string>();
			return workflow.nodes.flatMap((node) =>
				(node.disabled ? [] : node.toolOf).map((host) => {
					const name = names.get(node) ?? nameOfN8nTool(node);
					const first = taken.get(`${host}\n${name}`);
					taken.set(`${host}\n${name}`, first ?? node.name);
					return (
						first !== undefined && {
							node,
							message: `"${first}" is also named ${name}, and n8n then serves no tool at all.`,
							fix: 'Give one of them another name.',
						}
					);
				}),
			);
		},
	},
	'similar-tools': {
		severity: 'warning',
		check({ tools }) {
			const all = tools.map(traitsOf);
			return all.map((later, index): AuditRemark | undefined => {
				for (const earlier of all.slice(0, index)) {
					const what =
						earlier.listed.name !== later.listed.name &&
						shareHost(earlier.listed, later.listed) &&
						likeness(earlier, later);
					if (!what) continue;
					const message = `${later.listed.name} and ${earlier.listed.name} have nearly the same ${what}, so a model may confuse them.`;
					return {
						node: later.listed.node,
						message,
						fix: 'Merge them, or say in when_to_use how they differ.',
					};
				}
				return undefined;
			});
		},
	},
};
