// Recognises GraphQL and JSON:API responses that report errors.
import { REPEAT_WHAT_FAILED } from '../../envelope/built-in-errors';
import { errorEnvelope } from '../../envelope/envelope';
import { asList, asObject, asText, isList, isObject, omit, type JsonObject } from '../../json';
import { reasonIn } from './body';
import { describeError, type Failure, type ShapeContext } from './describe';
import { hasOnly, isFilled } from './status-keys';

const GRAPHQL_KEYS = ['data', 'errors', 'extensions'];
const JSON_API_KEYS = ['errors', 'meta', 'links', 'jsonapi'];

/** GraphQL gives `null` for each field that failed. */
const hasData = ({ data }: JsonObject): boolean =>
	isObject(data) ? Object.values(data).some((value) => value !== null) : isFilled(data);

const lacksItsData = (item: JsonObject): boolean =>
	'data' in item && !isList(item.data) && !hasData(item);

export function graphQlErrors(
	item: JsonObject,
	{ secrets, isData }: ShapeContext,
): Failure | undefined {
	if (!('errors' in item) || !hasOnly(item, GRAPHQL_KEYS) || isData('errors')) return undefined;
	const errors = asList(item.errors);
	const reason = reasonIn(errors);
	// Plain texts in `errors` may be data, such as a linter's findings. They count as a failure only
	// if `data` is there but holds nothing.
	if (!reason || !(errors.some(isObject) || lacksItsData(item))) return undefined;
	const { code } = asObject(asObject(errors[0]).extensions);
	const { envelope } = describeError({ message: reason, code }, secrets);
	if (!hasData(item)) return { envelope, body: item };
	const details = {
		solution: REPEAT_WHAT_FAILED,
		succeeded: 1,
		failed: 1,
		failures: [{ index: 0, ...envelope.data }],
		results: [item.data],
	};
	const message = `A part of the request failed: ${envelope.data.message}`;
	return { envelope: errorEnvelope({ code: 'PARTIAL_FAILURE', message, details }), body: item };
}

/**
 * Reads a GraphQL response with extra top-level keys. Such an item could be a row, so it needs more
 * evidence: errors with `locations` or `extensions`, or a `data` that holds nothing.
 */
export function extendedGraphQlErrors(
	item: JsonObject,
	context: ShapeContext,
): Failure | undefined {
	const errors = asList(item.errors).map(asObject);
	if ('id' in item || !errors.every(({ message }) => asText(message))) return undefined;
	const isLocated = errors.some((error) => 'locations' in error || 'extensions' in error);
	if (!isLocated && !lacksItsData(item)) return undefined;
	const data = hasData(item) ? omit(item, ['errors']) : null;
	return graphQlErrors({ data, errors }, context);
}

/** Reads a JSON:API error response, which has `errors` like GraphQL's but never has `data`. */
export function jsonApiErrors(item: JsonObject, context: ShapeContext): Failure | undefined {
	return hasOnly(item, JSON_API_KEYS) ? graphQlErrors({ errors: item.errors }, context) : undefined;
}
