// In a list of rows, n8n's model button names an input by its place, such as `parameters1_Value`. That key
// changes when a row above is deleted. The row's own name, such as `tenant`, does not.
import { SAFE_KEY, safeToolName } from '../../description/name';
import { asObject, isList, isObject, type JsonObject } from '../../json';
import { literal, type SavedNode } from '../model/workflow';
import { fromAiCalls } from './from-ai';

/** The parameters in which n8n's nodes keep the name of a row. */
const NAMING = `name key keyName column columnName lookupColumn fieldName field fieldId field_id
	customFieldId property propertyName attribute_code`.split(/\s+/);

/** Whether an input's name looks like one that the model button has made of a row's place. */
export const isPlace = (name: string): boolean => /^[a-z][A-Za-z]*\d+_[A-Z]/.test(name);

export interface RowInput {
	key: string;
	/** The name of its row, if that is a constant. */
	name?: string;
}

function nameOfRow(row: JsonObject): string | undefined {
	const given = NAMING.map((parameter) => row[parameter]).find((each) => each !== undefined);
	const text = literal(isObject(given) ? (given.cachedResultName ?? given.value) : given);
	// Notion writes a property as `Status|select`.
	const name = text?.replace(/\|\w+$/, '').trim() ?? '';
	return (SAFE_KEY.test(name) ? name : safeToolName(name)) || undefined;
}

function inRows(value: unknown, row?: Pick<RowInput, 'name'>): RowInput[] {
	if (isList(value))
		return value.flatMap((each) => inRows(each, { name: nameOfRow(asObject(each)) ?? row?.name }));
	if (isObject(value)) return Object.values(value).flatMap((child) => inRows(child, row));
	const keys = row ? fromAiCalls(value).map(({ key }) => key) : [];
	return keys.filter(isPlace).map((key) => ({ key, ...row }));
}

/** The inputs that a node names by their place. One key may be in two rows, as in a query and a body. */
export const rowInputs = ({ parameters }: SavedNode): RowInput[] => inRows(parameters);

/** For each of these inputs, the name of its row, where neither that name nor the key has a second meaning. */
export function uniqueRowNames(rows: RowInput[], inputs: ReadonlySet<string>): Map<string, string> {
	const isUnique = ({ key, name }: RowInput): boolean =>
		rows.every((other) => (other.key === key) === (other.name === name));
	return new Map(
		rows.flatMap((row) =>
			row.name && inputs.has(row.key) && !inputs.has(row.name) && isUnique(row)
				? [[row.key, row.name]]
				: [],
		),
	);
}
