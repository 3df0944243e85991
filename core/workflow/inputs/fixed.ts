import { formRows, pickedName } from '../../description/read/form';
import { asObject, parseJson } from '../../json';
import { literal, type SavedNode } from '../model/workflow';

/** The names in a node's Fixed Inputs, as rows and as JSON. `isOpen` says that an expression may add more. */
export function fixedNames({ parameters }: SavedNode): { names: string[]; isOpen: boolean } {
	const { fixedInputs, fixedInputRows } = asObject(parameters.options);
	const given = fixedInputs || {};
	const json = typeof given === 'string' ? parseJson(literal(given) ?? '') : given;
	const rows = formRows(fixedInputRows).flatMap(({ name }) => pickedName(name) ?? []);
	return { names: [...Object.keys(asObject(json)), ...rows], isOpen: json === undefined };
}
