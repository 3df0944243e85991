// Decides whether an item is data or a failure: by where it came from, and else by its looks.
import { Secrets } from '../description/sensitive';
import type { Tool } from '../description/tool';
import { successEnvelope } from '../envelope/envelope';
import { readEnvelope } from '../envelope/read';
import { sanitiseDetails } from '../envelope/sanitise';
import { asObject, isObject, withoutUndefined, type JsonObject } from '../json';
import { graphOf } from '../schema/graph';
import { withDeclaredFailure } from './failures/declared';
import { describeError } from './failures/describe';
import { failureIn, isHandMadeEnvelope } from './failures/shapes';
import type { Verdict } from './failures/verdict';

/** One thing that a workflow ended with. With `error`, n8n itself says that it is a failure. */
export interface ResultItem {
	value?: unknown;
	error?: unknown;
}

export interface JudgeOptions {
	secrets?: Secrets;
	/** Its `outputSchema` says which columns are data, and its `outputs.failure` names failures. */
	tool?: Tool;
	/** The author says that rows are data, whatever their columns say. */
	rowsAreData?: boolean;
}

const ROW_COLUMNS = ['error', 'status', 'success', 'ok'];

/** Whether `outputSchema` has this key: in the one object, or in the rows of the list. */
function declaresColumn({ outputSchema }: Tool, column: string): boolean {
	if (!outputSchema) return false;
	const graph = graphOf(outputSchema);
	const rows = graph.view(outputSchema).properties.get('items') ?? true;
	return [outputSchema, rows].some((schema) =>
		graph.variants(schema).some(({ known }) => known.has(column)),
	);
}

function byItself({ value, error }: ResultItem, options: JudgeOptions, isAlone: boolean): Verdict {
	const { tool, rowsAreData, secrets = new Secrets(tool) } = options;
	if (error !== undefined) return describeError(error, secrets, asObject(value));
	if (!isObject(value)) return { data: value };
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

/** What a failure copies from its item may hold a credential or a stack. An envelope that was read copies nothing. */
function withoutLeaks(verdict: Verdict, { tool, secrets }: JudgeOptions): Verdict {
	if (!verdict.envelope || verdict.read || verdict.envelope.status !== 'error') return verdict;
	const { data } = verdict.envelope;
	const copied = withoutUndefined({ row: data.details?.row, cause_code: data.details?.cause_code });
	if (Object.keys(copied).length === 0) return verdict;
	const clean = asObject(sanitiseDetails(copied, secrets ?? new Secrets(tool)));
	const details = { ...data.details, ...clean };
	return { ...verdict, envelope: { ...verdict.envelope, data: { ...data, details } } };
}

export function judge(resultItem: ResultItem, options: JudgeOptions = {}, isAlone = true): Verdict {
	const found = byItself(resultItem, options, isAlone);
	const verdict = options.tool ? withDeclaredFailure(options.tool, found, isAlone) : found;
	return withoutLeaks(verdict, options);
}

const graphQlText = ({ errors }: JsonObject): string | undefined =>
	Array.isArray(errors) ? errors.map((each) => asObject(each).message).join(', ') : undefined;

/** Under "Continue" the GraphQL node gives the response with its errors, and then their text again. */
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
