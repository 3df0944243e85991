// The YAML library's faults, in the words of someone who writes no code.
import type { ErrorCode, YAMLError } from 'yaml';

const INDENTATION =
	'The indentation is off here. Line the key up with the keys beside it, and put quotes around text that has ": " in it.';
const SIGN_FIRST = 'A value that starts with a sign such as & * ! % @ or ` needs quotes around it.';
export const OUT_OF_PLACE =
	'Something is out of place here. Check the indentation, the commas, and that each bracket and quote has its partner.';
export const SECOND_DOCUMENT =
	'A second description starts here. Keep one, or list them all under "tools".';

const ADVICE: Record<ErrorCode, string> = {
	ALIAS_PROPS: SIGN_FIRST,
	BAD_ALIAS: SIGN_FIRST,
	BAD_COLLECTION_TYPE: SIGN_FIRST,
	BAD_DIRECTIVE: 'A line cannot start with "%". Remove it, or put quotes around the text.',
	BAD_DQ_ESCAPE: 'A backslash between double quotes starts an escape. Use single quotes.',
	BAD_INDENT: 'The indentation is off, or a bracket above is not closed.',
	BAD_PROP_ORDER: SIGN_FIRST,
	BAD_SCALAR_START: SIGN_FIRST,
	BLOCK_AS_IMPLICIT_KEY: INDENTATION,
	BLOCK_IN_FLOW:
		'Inside { } or [ ], put a comma between entries, and quotes around text that has ": " or "- " in it.',
	DUPLICATE_KEY: 'This key is given twice. Keep one.',
	IMPOSSIBLE: OUT_OF_PLACE,
	KEY_OVER_1024_CHARS:
		'The text before the colon is too long to be a key. Put quotes around the whole text.',
	MISSING_CHAR: OUT_OF_PLACE,
	MULTILINE_IMPLICIT_KEY:
		'This is not "key: value". Check the colon, the space after it and the indentation.',
	MULTIPLE_ANCHORS: SIGN_FIRST,
	MULTIPLE_DOCS: SECOND_DOCUMENT,
	MULTIPLE_TAGS: SIGN_FIRST,
	NON_STRING_KEY: 'A key must be plain text. Put quotes around it.',
	RESOURCE_EXHAUSTION: 'The description is nested too deeply here.',
	TAB_AS_INDENT: 'This line is indented with a tab. Use spaces.',
	TAG_RESOLVE_FAILED: 'A value that starts with "!" needs quotes.',
	UNEXPECTED_TOKEN: OUT_OF_PLACE,
};

/** One code covers several slips, which only the library's message tells apart. */
const BY_MESSAGE: Array<[RegExp, string]> = [
	[
		/without - indicator/,
		'This line is in a list but does not start with "- ". Add that, or line it up with the keys of the entry above.',
	],
	[/Missing closing/, 'A quote is opened here or above, and never closed. Add the closing quote.'],
	[/Missing , (or : )?between/, 'A comma is missing between two entries.'],
	[/Unexpected , in/, 'There is a comma too many.'],
	[
		/end with a [\]}]/,
		'A bracket is opened here or above, and never closed. Add the closing bracket.',
	],
	[/followed by map values/, ADVICE.MULTILINE_IMPLICIT_KEY],
	[
		/Comments must be separated/,
		'Put a space before "#" to start a comment, or put the whole text in quotes.',
	],
	[
		/scalar at node end/,
		'There is more text after a closing quote or bracket. Put quotes around the whole value.',
	],
	[/Block scalar header/, 'A value that starts with ">" or "|" needs quotes around it.'],
];

/** The library only warns of these, but the value would not be what was written. */
export const isHarmful = ({ code }: YAMLError): boolean =>
	code === 'TAG_RESOLVE_FAILED' || code === 'BAD_INDENT';

export function adviceFor({ code, message }: YAMLError): string {
	return BY_MESSAGE.find(([pattern]) => pattern.test(message))?.[1] ?? ADVICE[code];
}
