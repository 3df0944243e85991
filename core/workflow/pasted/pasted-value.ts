import { listSome } from '../../words';

export interface ParameterEdit {
	/** Its path in the node's parameters, such as `options.queryReplacement`. */
	parameter: string;
	/** What the editor calls it. */
	label: string;
	/** What to paste into the editor. n8n stores an expression with `=` before it. */
	expression: string;
}

export interface PastedValue {
	parameter: string;
	message: string;
	/** What to do. Each expression to paste follows on lines of its own. */
	fix: string;
	/** The same expressions as data. There are none where only the author can tell what is right. */
	edits: ParameterEdit[];
}

export const quotedNames = (inputs: Array<{ name: string }>): string =>
	listSome([...new Set(inputs.map(({ name }) => `"${name}"`))]);

export function pastedValue(
	parameter: string,
	problems: Array<string | false>,
	edits: ParameterEdit[],
	advice: Array<string | false> = [],
): PastedValue[] {
	const joined = (sentences: Array<string | false>): string => sentences.filter(Boolean).join(' ');
	const message = joined(problems);
	const steps = edits.map(
		({ label, expression }) => `Set ${label} to this expression:\n${expression}`,
	);
	return message ? [{ parameter, message, fix: joined([...advice, steps.join('\n')]), edits }] : [];
}
