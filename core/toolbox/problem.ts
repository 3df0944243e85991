import { DescriptionError } from '../description/error';
import { misconfigured } from '../envelope/built-in-errors';
import type { ErrorEnvelope } from '../envelope/envelope';
import type { SavedNode } from '../workflow/model/workflow';

/** Something that is wrong with a tool's set-up. An error refuses every call, and a warning none. */
export interface Problem {
	/** The name under which the audit reports it. */
	rule: string;
	severity: 'error' | 'warning';
	message: string;
	fix: string;
	/** The Toolbox or server, if the problem is in its parameters and concerns more than one tool. */
	node?: SavedNode;
	/** The description that cannot be read, with the line. */
	cause?: DescriptionError;
}

export const refusing = (rule: string, message: string, fix: string): Problem => ({
	rule,
	severity: 'error',
	message,
	fix,
});

export const warningOf = (rule: string, message: string, fix: string): Problem => ({
	...refusing(rule, message, fix),
	severity: 'warning',
});

export const unreadable = (cause: DescriptionError): Problem => ({
	...refusing(
		'unreadable-atdf',
		`Its description cannot be read. ${cause.message}`,
		'Correct that line of the description.',
	),
	cause,
});

export const firstError = (problems: Problem[]): Problem | undefined =>
	problems.find(({ severity }) => severity === 'error');

export function refusalBy({ message, fix, cause }: Problem): ErrorEnvelope {
	if (cause) return misconfigured(message, { line: cause.line, column: cause.column });
	return misconfigured(`${message} ${fix}`.trim());
}

export class ProblemError extends Error {
	constructor(readonly problem: Problem) {
		super(`${problem.message} ${problem.fix}`);
	}
}

export function problemOf(error: unknown): Problem {
	if (error instanceof ProblemError) return error.problem;
	if (error instanceof DescriptionError) return unreadable(error);
	return refusing(
		'broken-form',
		String((error as Partial<Error> | undefined)?.message ?? error),
		'',
	);
}
