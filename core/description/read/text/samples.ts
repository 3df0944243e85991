// Prose for a model often shows a request's body or its JSON Schema. Such a sample is no description.
import { asObject, isObject } from '../../../json';
import { DescriptionError, orError } from '../../error';
import { parseYaml } from '../yaml/parse';
import { isPartial } from './attempt';

const IN_FENCE = /^ *(?:```|~~~).*\n([^]*?)(?:^ *(?:```|~~~)|$(?![^]))/;
/** JSON that starts a line, with its indented lines and its closing bracket. */
const IN_BRACKETS = /^[{[].*(?:\n(?:[ \t].*)?)*(?:\n[}\]].*|$)/;
const IN_BACKTICKS = /`[^`\n]+`/;
const CODE = new RegExp(
	[IN_FENCE, IN_BRACKETS, IN_BACKTICKS].map(({ source }) => source).join('|'),
	'gm',
);

/** No request's body has these keys, or starts with `inputs` in YAML. */
const OWN_KEY = /\b(how_to_use|when_to_use|tool_id)["”']? *:|^\s*inputs *:/;
const INPUT_KEYS = ['inputs', 'inputSchema', 'input_schema'];

function isDescription(code: string): boolean {
	if (OWN_KEY.test(code) || isPartial(code)) return true;
	const yaml = orError(() => parseYaml(code));
	if (yaml instanceof DescriptionError)
		return ['description', `(${INPUT_KEYS.join('|')})`].every((key) =>
			new RegExp(`\\b${key}["”']? *:`).test(code),
		);
	const top = asObject([yaml.value].flat()[0]);
	if (isObject(top.inputSchema)) return true;
	return 'description' in top && INPUT_KEYS.some((key) => typeof top[key] === 'object');
}

/** What is left of a text when its samples are taken out. A text that is only code has no samples. */
export function withoutSamples(text: string): string {
	const rest = text
		.replace(/\r\n?/g, '\n')
		.replace(CODE, (code, inFence?: string) => (isDescription(inFence ?? code) ? code : ''));
	return rest.trim() === '' ? text : rest;
}
