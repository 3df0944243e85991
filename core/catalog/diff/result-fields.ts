// A field that goes away may break a reader, and one that comes back may be a secret. Both need a look.
import type { ResultFields } from '../../description/result-fields';
import type { Listed } from '../listed';
import type { Difference } from './change';

const fieldsOf = ({ resultFields, tool }: Listed): ResultFields =>
	resultFields ?? tool?.resultFields ?? {};

export function resultFieldChanges(was: Listed, is: Listed): Difference[] {
	if (is.isCompanion || [was.format, is.format].includes('unreadable')) return [];
	const [before, after] = [fieldsOf(was), fieldsOf(is)];
	const about = (message: string): Difference => ({ change: 'output', breaking: true, message });
	const only = (these: string[] = [], others: string[] = [], now: string): Difference[] =>
		these
			.filter((field) => !others.includes(field))
			.map((field) => ({ ...about(`the result field "${field}" is ${now}`), field }));
	const ofHide = [
		...only(after.hide, before.hide, 'now hidden'),
		...only(before.hide, after.hide, 'no longer hidden'),
	];
	if (!before.keep && after.keep)
		return [about(`the result now keeps only: ${after.keep.join(', ')}`), ...ofHide];
	if (before.keep && !after.keep)
		return [about('the result is no longer limited to the fields to keep'), ...ofHide];
	return [
		...only(after.keep, before.keep, 'now kept').map((each) => ({ ...each, breaking: false })),
		...only(before.keep, after.keep, 'no longer kept'),
		...ofHide,
	];
}
