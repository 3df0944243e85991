// The APIs of OpenAI (Responses), Anthropic and Gemini, as far as tools go. Each reads a request into the form
// of a chat completion, writes a reply in its own form, and names what its documentation does not allow.

/** A schema and all schemas inside it. */
function schemasIn(schema) {
	if (typeof schema !== 'object') return [];
	const { properties = {}, items = [], anyOf = [], additionalProperties = [] } = schema;
	const inside = [...Object.values(properties), items, anyOf, additionalProperties].flat();
	return [schema, ...inside.flatMap(schemasIn)];
}

/** The names of the `rules` that some schema inside `root` breaks. */
const broken = (rules) => (root) =>
	Object.keys(rules).filter((name) => schemasIn(root).some(rules[name]));

const isOfType = ({ type }, wanted) => [type].flat().includes(wanted);
const isUntyped = ({ type, anyOf }) => !type && !anyOf;
const JSON_SCHEMA = { 'items is a list': ({ items }) => Array.isArray(items) };
const LISTS = { 'a list has no items': (schema) => isOfType(schema, 'array') && !schema.items };

const STRICT_FORMATS = 'date-time time date duration email hostname ipv4 ipv6 uuid'.split(' ');
const strictFaults = broken({
	'a value has no type': isUntyped,
	'an object is open': (schema) =>
		isOfType(schema, 'object') && schema.additionalProperties !== false,
	'a property is optional': ({ properties = {}, required = [] }) =>
		Object.keys(properties).some((name) => !required.includes(name)),
	'a format is unknown': ({ format }) => format && !STRICT_FORMATS.includes(format),
});
const openAiFaults = (schema, isStrict) => [
	...broken({ ...JSON_SCHEMA, ...LISTS })(schema),
	...(isStrict ? strictFaults(schema) : []),
];

const anthropicFaults = (schema) => [
	...broken(JSON_SCHEMA)(schema),
	...Object.keys(schema.properties ?? {}).filter((key) => !/^[\w.-]{1,64}$/.test(key)),
];

const GEMINI_KEYS =
	`type format title description nullable enum maxItems minItems properties required minProperties
	maxProperties minLength maxLength pattern example anyOf propertyOrdering default items minimum maximum`.split(
		/\s+/,
	);
const GEMINI_TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
const geminiFaults = broken({
	...JSON_SCHEMA,
	...LISTS,
	'a keyword is unknown': (schema) => Object.keys(schema).some((key) => !GEMINI_KEYS.includes(key)),
	'a value has no type': isUntyped,
	'a type is unknown': ({ type }) => type && !GEMINI_TYPES.includes(type),
	'an enum is not of texts': ({ enum: values = [] }) =>
		values.some((each) => typeof each !== 'string'),
});

const argumentsOf = (call) => JSON.parse(call.function.arguments);
const blocksOf = (messages, key) => messages.flatMap((message) => message[key]);
const textOf = (value) => (typeof value === 'string' ? value : JSON.stringify(value));

const VENDORS = [
	{
		path: /\/responses$/,
		read: ({ input, tools = [] }) => ({
			script: input[0].content[0].text,
			results: input
				.filter(({ type }) => type === 'function_call_output')
				.map(({ output }) => output),
			tools,
		}),
		faults: ({ parameters, strict }) => openAiFaults(parameters, strict),
		write: (calls) => ({
			output: calls.map(({ id, function: call }) => ({
				type: 'function_call',
				call_id: id,
				...call,
			})),
		}),
	},
	{
		path: /\/messages$/,
		read: ({ messages, tools }) => ({
			script: messages[0].content,
			results: blocksOf(messages, 'content')
				.filter(({ type }) => type === 'tool_result')
				.map(({ content }) => content),
			tools: tools.map(({ input_schema, ...tool }) => ({ ...tool, parameters: input_schema })),
		}),
		faults: ({ parameters }) => anthropicFaults(parameters),
		write: (calls) => ({
			stop_reason: calls.length > 0 ? 'tool_use' : 'end_turn',
			content: calls.map((call) => ({
				type: 'tool_use',
				id: call.id,
				name: call.function.name,
				input: argumentsOf(call),
			})),
		}),
	},
	{
		path: /:(stream)?generateContent/i,
		read: ({ contents, tools }) => ({
			script: contents[0].parts.at(-1).text,
			results: blocksOf(contents, 'parts')
				.filter((part) => part.functionResponse)
				.map(({ functionResponse }) => textOf(functionResponse.response.result ?? '')),
			tools: tools[0].functionDeclarations,
		}),
		faults: ({ parameters }) => (parameters ? geminiFaults(parameters) : []),
		write(calls) {
			const parts = calls.map((call) => ({
				functionCall: { name: call.function.name, args: argumentsOf(call) },
			}));
			const content = { role: 'model', parts: calls.length > 0 ? parts : [{ text: 'Done.' }] };
			return { candidates: [{ index: 0, finishReason: 'STOP', content }] };
		},
	},
];

/** The request as a chat completion, whose results have the IDs that the scripted model gave their calls. */
function asChat({ script, results, tools }) {
	const ids = JSON.parse(script).flatMap((calls, round) =>
		calls.map((_call, index) => `call_${round}_${index}`),
	);
	const told = results.map((content, index) => ({
		role: 'tool',
		tool_call_id: ids[index],
		content,
	}));
	return {
		tools: tools.map((tool) => ({ function: tool })),
		messages: [{ role: 'user', content: script }, ...told],
	};
}

module.exports = { VENDORS, anthropicFaults, asChat, geminiFaults, openAiFaults };
