// Fits a tool to the node that sends it to a model's vendor.
import {
	advertise,
	DIALECTS,
	hasRole,
	isObject,
	toolOfSchema,
	type Advertised,
} from '../../../core';
import { modelsOf, receivers } from '../host/read/connected-tools';
import type { ToolContext } from '../host/read/internals';
import type { Offer } from './offer';
import { toZod } from './zod';

type Vendor = keyof typeof DIALECTS;

/** Of an agent's several models, the one that takes the least decides. */
export function vendorOf(context: ToolContext): Vendor | undefined {
	const nodes = receivers(context).flatMap((node) => [node, ...modelsOf(context, node)]);
	return (Object.keys(DIALECTS) as Vendor[]).find((vendor) =>
		nodes.some((node) => hasRole(node, vendor)),
	);
}

interface Fitted {
	inputs: Advertised;
	toArguments?(given: unknown): unknown;
}

/**
 * n8n's OpenAI node passes on only the argument named `input`, if there is one, and drops all others. So that name
 * is listed only for a lone input that cannot be taken for the arguments themselves.
 */
function aroundInput(inputs: Advertised): Fitted {
	const { properties = [] } = inputs;
	const input = properties.find(({ name }) => name === 'input');
	const isPlain = input?.schema.types?.includes('object') === false;
	if (properties.length === 0 || (properties.length === 1 && isPlain))
		return { inputs, toArguments: (given) => (isObject(given) ? given : { input: given }) };
	if (!input) return { inputs };

	let name = 'input_value';
	while (properties.some((each) => each.name === name)) name += '_';
	const { keywords } = input.schema;
	const description = `${keywords.description ?? ''} Errors call it "input", but send it as "${name}".`;
	const schema = { ...input.schema, keywords: { ...keywords, description: description.trim() } };
	const listed = properties.map((each) => (each === input ? { ...each, name, schema } : each));
	const toArguments = (given: unknown): unknown => {
		if (!isObject(given) || !(name in given)) return given;
		const { [name]: value, ...others } = given;
		return { ...others, input: value };
	};
	return { inputs: { ...inputs, properties: listed }, toArguments };
}

export function forVendor(offer: Offer, vendor?: Vendor): Offer {
	if (!vendor) return offer;
	const listing = offer.listing();
	const own = listing.advertised ?? advertise(toolOfSchema(offer.name, listing.schema)).schema;
	const { inputs, toArguments = (given) => given }: Fitted =
		vendor === 'openAiNode' ? aroundInput(own) : { inputs: own };
	const fitted = DIALECTS[vendor](inputs);
	// A schema that cannot be read here has no inputs, and is left as its node wrote it.
	const isKept = fitted === own || !(listing.advertised ?? own.properties?.length);
	return {
		...offer,
		listing: () => (isKept ? listing : { ...listing, schema: toZod(fitted) }),
		call: async (args, host) => await offer.call(toArguments(args), host),
	};
}
