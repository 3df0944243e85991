// The text that a model reads beside a tool's schema: short, essentials first, and never the schema again.
import { asList, asObject, asText, getOwn, isObject, type JsonObject } from '../../json';
import { graphOf } from '../../schema/graph';
import { IN_PLACE, requiredOf } from '../../schema/keywords';
import { clip, sentence } from '../../words';
import { statedEffectOf, type Effect } from '../effect';
import type { Tool, Wording } from '../tool';
import { withExtras } from './extras';
import { ruleText } from './rule-text';

export interface RenderOptions {
	/** A key of `localization`. `es-MX` falls back to `es`, then to the main wording. */
	language?: string;
	/** More that the schema could not say. */
	notes?: string[];
	/** Inputs that the caller never sees. */
	hidden?: string[];
}

const EFFECT_TEXTS: Record<Effect, string> = {
	reads: 'Read-only.',
	adds: 'Creates or sends something.',
	changes: 'Destructive: it may change or delete data.',
};

function localized(tool: Tool, language = ''): Wording {
	const languages = Object.keys(tool.localization);
	const wanted = language.trim().toLowerCase().replace('_', '-');
	const base = (tag: string): string | undefined => tag.toLowerCase().split('-')[0];
	const key =
		languages.find((tag) => tag.toLowerCase() === wanted) ??
		languages.find((tag) => base(tag) === base(wanted));
	return { ...tool, ...asObject(key && getOwn(tool.localization, key)) };
}

function onlyRequired(schema: unknown): string | undefined {
	if (!isObject(schema) || Object.keys(schema).join() !== 'required') return undefined;
	return requiredOf(schema).join(' + ');
}

/** What the root of the schema demands beyond its properties, which clients refuse or never see. */
function rootConditions(tool: Tool): string[] {
	const { parts } = graphOf(tool.inputSchema).view(tool.inputSchema);
	return parts.flatMap((part: JsonObject) =>
		Object.entries(part).flatMap(([keyword, value]) => {
			const options = asList(value).map(onlyRequired);
			if (['anyOf', 'oneOf'].includes(keyword) && options.every(Boolean)) {
				return `${keyword === 'oneOf' ? 'exactly' : 'at least'} one of ${options.join(', ')}`;
			}
			if (keyword === 'dependentRequired') {
				return Object.entries(asObject(value)).map(
					([name, others]) => `${name} needs ${asList(others).join(', ')}`,
				);
			}
			const isCondition =
				IN_PLACE.has(keyword) || /^(m(in|ax)Properties|propertyNames)$/.test(keyword);
			return isCondition ? `${keyword} ${clip(JSON.stringify(value), 400)}` : [];
		}),
	);
}

function sections(
	tool: Tool,
	{ language, notes = [], hidden = [] }: RenderOptions,
): { usecase: string[]; instructions: string[] } {
	const { description, whenToUse } = localized(tool, language);
	const { deprecated, version } = tool;
	const effect = statedEffectOf(tool);
	const graph = graphOf(tool.inputSchema);
	const isDate = (field: string): boolean =>
		!graph
			.view(graph.input(field) ?? true)
			.types?.some((type) => type === 'number' || type === 'integer');
	const rules = tool.rules.filter((rule) => !('field' in rule && hidden.includes(rule.field)));
	const conditions = [
		...rules.map((rule) => ruleText(rule, isDate)),
		...rootConditions(tool),
		...notes,
	];
	const prerequisites = Object.entries(tool.prerequisites)
		.filter(([, list]) => list.length > 0)
		.map(([kind, list]) => `${kind} ${list.join(', ')}`);
	const present = (lines: unknown[]): string[] =>
		lines.flatMap((line) => asText(line)?.trim() ?? []);
	return {
		usecase: present([
			deprecated && (deprecated === true ? 'Deprecated.' : sentence(`Deprecated: ${deprecated}`)),
			description,
			whenToUse && !description.includes(whenToUse) && `When to use: ${whenToUse}`,
		]),
		instructions: present([
			effect && EFFECT_TEXTS[effect],
			conditions.length > 0 && `Rules: ${conditions.join('; ')}.`,
			prerequisites.length > 0 && sentence(`Prerequisites: ${prerequisites.join('; ')}`),
			version && `Version ${version}.`,
		]),
	};
}

export function renderCompact(tool: Tool, options: RenderOptions = {}): string {
	const { usecase, instructions } = sections(tool, options);
	return withExtras(tool, options.hidden ?? [], (extras) =>
		[...usecase, ...instructions, ...extras].join('\n'),
	);
}

export function renderXml(tool: Tool, options: RenderOptions = {}): string {
	const { usecase, instructions } = sections(tool, options);
	const element = (name: string, lines: string[]): string =>
		`<${name}>${lines.join('\n').replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')}</${name}>`;
	const essentials =
		instructions.length > 0
			? instructions
			: ['Send the arguments that the input schema describes.'];
	return withExtras(
		tool,
		options.hidden ?? [],
		(extras) =>
			`${element('usecase', usecase)}\n${element('instructions', [...essentials, ...extras])}`,
	);
}
