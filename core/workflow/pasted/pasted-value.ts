import { listSome } from '../../words';

/** A new value for a parameter. */
export interface ParameterEdit {
	/** Its path in the node's parameters, such as `options.queryReplacement`. */
	parameter: string;
	/** What the editor calls it. */
	label: string;
	/** What to paste into the editor. n8n stores an expression with `=` before it. */
	expression: string;
}

/** A parameter in which a model's value can break the text around it. */
export interface PastedValue {
	/** Its path in the node's parameters, such as `url`. */
	parameter: string;
	message: string;
	/** What to do. Each expression to paste follows on lines of its own. */
	fix: string;
	/** The same expressions as data. There are none where only the author can tell what is right. */
	edits: ParameterEdit[];
}

/** The names of some inputs, each once and in quotes. */
export const quotedNames = (inputs: Array<{ name: string }>): string =>
	listSome([...new Set(inputs.map(({ name }) => `"${name}"`))]);

/** Puts a finding together. Sentences that are `false` are left out, and without a problem there is none. */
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
