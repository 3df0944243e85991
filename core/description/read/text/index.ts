import { canonical, parseJson, withoutBom } from '../../../json';
import { LIMITS } from '../../../limits';
import { DescriptionError, NotAtdfError, orError } from '../../error';
import { parseYaml, type ParsedYaml } from '../yaml/parse';
import { isolateBlock } from './block';
import { cleanCharacters, tabReadings } from './characters';
import { parseBlock } from './mend';

export function readPastedText(pasted: string, mayBePartial = false): ParsedYaml {
	if (
		pasted.length > LIMITS.descriptionBytes ||
		Buffer.byteLength(pasted) > LIMITS.descriptionBytes
	) {
		throw new DescriptionError('The description is larger than the limit of 1 MB.');
	}
	const json = parseJson(withoutBom(pasted));
	if (typeof json === 'object')
		return parseYaml(withoutBom(pasted).replace(/\r\n?/g, '\n'), { mayBeCatalog: true });
	if (json !== undefined) throw new NotAtdfError();

	const text = cleanCharacters(pasted);
	const read = (lines: string): ParsedYaml | DescriptionError =>
		orError(() => {
			const { block, prose } = isolateBlock(lines.split('\n'), mayBePartial);
			return { ...parseBlock(block), prose };
		});
	// Tabs that only follow spaces may be the content of a block of text.
	const asItIs = /^ +\t/m.test(text) && !/^\t/m.test(text) ? read(text) : undefined;
	if (asItIs && !(asItIs instanceof DescriptionError)) return asItIs;

	const readings: ParsedYaml[] = [];
	const errors: DescriptionError[] = [];
	for (const reading of tabReadings(text).map(read)) {
		if (reading instanceof DescriptionError) errors.push(reading);
		else readings.push(reading);
	}
	const [first, ...others] = readings;
	// The tab width that read furthest is the likeliest.
	if (!first) throw errors.reduce((best, error) => (error.line > best.line ? error : best));
	if (others.some(({ value }) => canonical(value) !== canonical(first.value))) {
		throw new DescriptionError(
			'Tabs and spaces are mixed, and the meaning depends on the width of a tab. Indent with spaces.',
			{ line: text.split('\n').findIndex((line) => /^ *\t/.test(line)) + 1, column: 1 },
		);
	}
	return first;
}
