// Reads `outputs`. It is free-form, so nothing in it blocks a tool: what cannot work is a warning.
import { asText, isList, isObject, withoutUndefined } from '../../../json';
import { misspellings } from '../../../words';
import { DescriptionError } from '../../error';
import { toErrorCode } from '../../name';
import { UNDESCRIBED_SUCCESS, type DeclaredFailure, type Tool, type When } from '../../tool';
import { IGNORED, located, type Field } from '../yaml/field';
import { CONDITIONS, readWhen } from './when';

const KEYS = ['code', 'description', 'solution', 'retryable', 'retry_after_seconds', 'when'];
const CONDITION = `["']?(${CONDITIONS.join('|')})["']? *:`;
const WHEN_MAPPING = new RegExp(`\\bwhen["']? *:\\s*(\\{|${CONDITION})|\\bwhen: *\\n +\\w+:`);
const CONDITION_AS_TEXT = new RegExp(`^\\s*(\\{|${CONDITION})`);
const NEVER_MATCHES = 'This "when" is ignored.';

/** Text is documentation, unless it is a mapping gone wrong. */
function isMeantAsCondition(value: unknown): boolean {
	if (typeof value === 'string') return CONDITION_AS_TEXT.test(value);
	return isList(value) ? value.some(isMeantAsCondition) : value !== undefined && value !== null;
}

function readCondition(field: Field): When | undefined {
	if (!isMeantAsCondition(field.value)) return undefined;
	return field.orWarning(NEVER_MATCHES, () =>
		isObject(field.value)
			? readWhen(field)
			: field.fail('Write "when" as one set of conditions, such as { http_status: 404 }.'),
	);
}

function readSeconds(field: Field): number {
	const seconds = field.number();
	return seconds >= 0 ? seconds : field.fail(`"${field.key}" must be 0 or more.`);
}

function optional<T>(field: Field, read: (field: Field) => T): T | undefined {
	return field.isEmpty ? undefined : field.orWarning(IGNORED, () => read(field));
}

function warnOfStrayKeys(entry: Field): void {
	for (const field of entry.entries().filter(({ key }) => !KEYS.includes(key))) {
		const [meant] = misspellings(field.key, KEYS);
		if (meant) field.warn(`Unknown key "${field.key}". Did you mean "${meant}"? ${IGNORED}`);
		else if (CONDITIONS.includes(field.key) && field.key !== 'field')
			field.warn(`"${field.key}" belongs under "when". ${IGNORED}`);
	}
}

function readFailure(entry: Field, key = ''): DeclaredFailure[] {
	const isMapping = isObject(entry.value);
	const code = toErrorCode(optional(entry.get('code'), (field) => field.word()) ?? key);
	const when = entry.get('when');
	if (code === '') {
		if (isMeantAsCondition(when.value))
			entry.warn(`This failure has no "code", such as NOT_FOUND. ${NEVER_MATCHES}`);
		return [];
	}
	if (isMapping) warnOfStrayKeys(entry);
	const text = (field: Field): string | undefined => asText(optional(field, () => field.text()));
	const failure = {
		code,
		description: text(isMapping ? entry.first('description', 'message') : entry),
		solution: text(entry.get('solution')),
		retryable: optional(entry.get('retryable'), (field) => field.flag()),
		retryAfterSeconds: optional(entry.get('retry_after_seconds'), readSeconds),
		when: readCondition(when),
	};
	return [located(withoutUndefined(failure), entry)];
}

/** `failure: { NOT_FOUND: No such order. }` */
function isMapOfCodes({ value }: Field): boolean {
	return isObject(value) && Object.keys(value).every((key) => /^[A-Z][A-Z\d_]+$/.test(key));
}

/** A `when` under `failures`, `errors` or a deeper key would otherwise do nothing in silence. */
function warnOfStrayConditions(field: Field, read: ReadonlySet<unknown>): void {
	if (isList(field.value)) field.items().forEach((item) => warnOfStrayConditions(item, read));
	if (!isObject(field.value)) return;
	const when = field.get('when');
	const hasCondition = CONDITIONS.some((key) => !when.get(key).isEmpty);
	if (hasCondition && !read.has(field.value))
		when.warn(`"when" works only in an entry of "outputs.failure". ${NEVER_MATCHES}`);
	field.entries().forEach((entry) => warnOfStrayConditions(entry, read));
}

function warnOfUnreadConditions(outputs: Field, error?: DescriptionError): void {
	if (typeof outputs.value !== 'string' || !WHEN_MAPPING.test(outputs.value)) return;
	outputs.orWarning('So "outputs" is only text, and every "when" in it is ignored.', () => {
		throw error ?? outputs.fail('"outputs" is written as one block of text.');
	});
}

export function readOutputs(field: Field): Pick<Tool, 'success' | 'failures'> {
	if (field.isEmpty) return { failures: [] };
	const outputs = field.embedded();
	const isUnreadable = outputs instanceof DescriptionError;
	warnOfUnreadConditions(field, isUnreadable ? outputs : undefined);
	if (isUnreadable) return { failures: [] };

	const list = outputs.get('failure');
	const hasCodeKeys = isMapOfCodes(list);
	const entries = hasCodeKeys ? list.entries() : list.items();
	const failures = entries.flatMap((entry) => readFailure(entry, hasCodeKeys ? entry.key : ''));
	warnOfStrayConditions(outputs, new Set(entries.map(({ value }) => value)));
	const success = asText(outputs.get('success').value);
	return { success: success === UNDESCRIBED_SUCCESS ? undefined : success, failures };
}
