import type { Field } from '../yaml/field';

/** Intl also takes `CST` and `IST`, which each stand for several zones. */
function isIanaName(name: string): boolean {
	if (!/^(UTC|GMT)$|^[a-z]+\/\S+$/i.test(name)) return false;
	try {
		new Intl.DateTimeFormat('en', { timeZone: name });
		return true;
	} catch {
		return false;
	}
}

function readZoneName(field: Field): string {
	const name = field.word().trim();
	if (name.toLowerCase() === 'workflow') return 'workflow';
	if (isIanaName(name)) return name;
	return field.fail(
		`Unknown time zone "${name}". Write "workflow", or a name such as Europe/Berlin or UTC.`,
	);
}

/**
 * Reads `time_zone`. A bad value is only a warning, because stored descriptions may have anything
 * under this key. A date and time without a zone is then refused.
 */
export function readTimeZone(field: Field): string | undefined {
	return field.isEmpty
		? undefined
		: field.orWarning('It is not applied.', () => readZoneName(field));
}
