// Decides whether an item is data or a failure. An error that n8n reports decides first, and
// otherwise the item's shape does.
import type { ResultFields } from '../description/result-fields';
import { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { successEnvelope } from '../envelope/envelope';
import { readEnvelope } from '../envelope/read';
import { sanitiseDetails } from '../envelope/sanitise';
import { asObject, isObject, withoutUndefined, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import { withDeclaredFailure } from './failures/declared';
import { describeError } from './failures/describe';
import { failureIn, isHandMadeEnvelope, type Verdict } from './failures/shapes';
import { HiddenValues } from './fields/hide';

/** One item of a result. `error` is set when it is already known to be a failure, as a throw is. */
export interface ResultItem {
	value?: unknown;
	error?: unknown;
	/** The item is known to be data, such as a database's row, so its shape is not judged. */
	isRow?: boolean;
}

export interface JudgeOptions {
	secrets?: Secrets;
	tool?: Tool;
	/** Treat `error`, `status`, `success` and `ok` as ordinary columns, not as signs of failure. */
	rowsAreData?: boolean;
	/** What to keep out of a failure. `withChosenFields` does the same for data. */
	fields?: ResultFields;
}

const ROW_COLUMNS = ['error', 'status', 'success', 'ok'];

function declaresColumn({ outputSchema }: Tool, column: string): boolean {
	if (!outputSchema) return false;
	const graph = graphOf(outputSchema);
	const rows = graph.view(outputSchema).properties.get('items') ?? true;
	return [outputSchema, rows].some((schema) =>
		graph.variants(schema).some(({ known }) => known.has(column)),
	);
}

function byItself(
	{ value, error, isRow }: ResultItem,
	options: JudgeOptions,
	isAlone: boolean,
): Verdict {
	const { tool, rowsAreData, secrets = new Secrets(tool) } = options;
	if (error !== undefined) return describeError(error, secrets, asObject(value));
	if (isRow || !isObject(value)) return { data: value };
	const read = readEnvelope(value);
	if (read) return { envelope: read.envelope, read };
	const isData = (column: string): boolean =>
		(rowsAreData === true && ROW_COLUMNS.includes(column)) ||
		(tool !== undefined && declaresColumn(tool, column));
	const failure = failureIn(value, { secrets, isData, isAlone });
	if (failure) return failure;
	if (value.status !== 'success' || !isHandMadeEnvelope(value)) return { data: value };
	return {
		envelope: successEnvelope(value.data, { ...asObject(value.meta), timestamp: undefined }),
	};
}

/**
 * Removes secrets and stacks from the `row` and `cause_code` that a failure copied from its item.
 * An item that already was an envelope is left as it is.
 */
function withoutLeaks(verdict: Verdict, { tool, secrets }: JudgeOptions): Verdict {
	if (!verdict.envelope || verdict.read || verdict.envelope.status !== 'error') return verdict;
	const { data } = verdict.envelope;
	const copied = withoutUndefined({ row: data.details?.row, cause_code: data.details?.cause_code });
	if (Object.keys(copied).length === 0) return verdict;
	const clean = asObject(sanitiseDetails(copied, secrets ?? new Secrets(tool)));
	const details = { ...data.details, ...clean };
	return { ...verdict, envelope: { ...verdict.envelope, data: { ...data, details } } };
}

/**
 * Gives the verdict on one item, with the tool's declared failures applied. `isAlone` says that the
 * result has no other item, which makes `{ success: false }` more likely to be a status object.
 */
export function judge(resultItem: ResultItem, options: JudgeOptions = {}, isAlone = true): Verdict {
	const { tool, fields } = options;
	const declared = (found: Verdict): Verdict =>
		withoutLeaks(tool ? withDeclaredFailure(tool, found, isAlone) : found, options);
	const found = byItself(resultItem, options, isAlone);
	const verdict = declared(found);
	if (!fields || verdict.envelope?.status !== 'error') return verdict;

	// Only now is it known what the API sent, so the failure is put into words again without those values.
	const { details } = verdict.envelope.data;
	const hidden = new HiddenValues(fields, [
		resultItem.value,
		resultItem.error,
		found.body,
		details,
	]);
	const secrets = hidden.within(options.secrets ?? new Secrets(tool));
	const { envelope } = declared(byItself(resultItem, { ...options, secrets }, isAlone));
	const data = hidden.error((envelope?.status === 'error' ? envelope : verdict.envelope).data);
	return { ...verdict, envelope: { ...verdict.envelope, data } };
}

const graphQlText = ({ errors }: JsonObject): string | undefined =>
	Array.isArray(errors) ? errors.map((each) => asObject(each).message).join(', ') : undefined;

/**
 * Drops duplicate GraphQL errors. With On Error set to "Continue", n8n's GraphQL node gives the
 * response with its `errors`, and then a second item whose `error` repeats their messages.
 */
export function withoutEchoes<T extends ResultItem>(resultItems: T[]): T[] {
	const said = new Set(resultItems.map(({ value }) => graphQlText(asObject(value))));
	said.delete(undefined);
	if (said.size === 0) return resultItems;
	return resultItems.filter(({ value }) => !said.has(asObject(value).error as string));
}

export function judgeAll(resultItems: ResultItem[], options: JudgeOptions): Verdict[] {
	return withoutEchoes(resultItems).map((resultItem, _index, { length }) =>
		judge(resultItem, options, length === 1),
	);
}
