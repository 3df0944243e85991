import { advertise, remember, renderCompact, renderXml, toAtdf, toYaml } from '../../../core';
import type { Listing } from './offer';
import type { ReadySetup, Setup } from './setup';
import { toZod } from './zod';

/** Caches listings by the tool's schema object, so each is freed with its cached description. */
const listings = new WeakMap<object, Map<string, Listing>>();

const asWritten = (source: unknown): string =>
	typeof source === 'string' ? source : JSON.stringify(source);

function build({ tool, source, options }: ReadySetup, hidden: string[]): Listing {
	const { schema, notes } = advertise(tool, hidden);
	const render = options.descriptionStyle === 'xml' ? renderXml : renderCompact;
	const description =
		options.descriptionStyle === 'atdf'
			? asWritten(source ?? toYaml(toAtdf(tool)))
			: render(tool, { language: options.language, notes, hidden });
	return { description, schema: toZod(schema), advertised: schema };
}

/** What `tools/list` shows. n8n asks for it on every request. */
export function listingOf(setup: Setup): Listing {
	if (setup.problem) {
		return {
			description: `Do not call this tool. ${setup.problem.data.message}`,
			schema: toZod({ types: ['object'], keywords: {} }),
		};
	}
	const { tool, options, fixedInputs = {} } = setup;
	const hidden = Object.keys(fixedInputs);
	const variant = [options.descriptionStyle, options.language, ...hidden].join('\n');
	return remember(
		remember(listings, tool.inputSchema, () => new Map()),
		variant,
		() => build(setup, hidden),
	);
}
