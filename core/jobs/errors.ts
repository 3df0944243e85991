import { executionFailed, misconfigured } from '../envelope/built-in-errors';
import { errorEnvelope, type ErrorEnvelope } from '../envelope/envelope';
import { count } from '../words';

const CHECK_FIRST = 'The work may be done, or part of it. Check before you start it again.';

interface Waiting {
	job: string;
	resultTool: string;
	isPaused: boolean;
	/** True if the agent called the result tool, which is safe to repeat, and not the tool itself. */
	isAsked: boolean;
}

export function jobWaiting({ job, resultTool, isPaused, isAsked }: Waiting): ErrorEnvelope {
	const state = isPaused ? 'paused until a set time or an approval' : 'still running';
	const ask = `Call ${resultTool} with this job to get the result.`;
	return errorEnvelope({
		code: 'TOOL_WAITING',
		message: isAsked
			? `The job is ${state}.`
			: `The tool has started and is ${state}. Do not call it again.`,
		details: {
			job,
			solution: isPaused ? `${ask} That may take long, so tell the user that it is pending.` : ask,
			retryable: isAsked,
		},
	});
}

/** The error for an unknown job. All causes read alike, so it reveals nothing of others' jobs. */
export function jobNotFound(): ErrorEnvelope {
	return errorEnvelope({
		code: 'JOB_NOT_FOUND',
		message: 'There is no such job for this tool and caller, or its result is no longer stored.',
		details: {
			solution: `Send the job exactly as you got it. If you did: ${CHECK_FIRST}`,
			retryable: false,
		},
	});
}

/** The error for a job whose execution could not be read, for example because the database is down. */
export function jobUnreadable(): ErrorEnvelope {
	return executionFailed('The job cannot be read just now.', {
		solution: 'Ask again later.',
		retryable: true,
	});
}

export function jobLost(minutes: number): ErrorEnvelope {
	return executionFailed(
		`The job has not ended after ${count(minutes, 'minute')}. It may have been lost in a restart, or stopped at a time limit.`,
		{ solution: CHECK_FIRST },
	);
}

export function jobNotSaved(): ErrorEnvelope {
	return misconfigured(
		'Its sub-workflow has run, but a job can be read only if that workflow saves its successful and failed executions.',
	);
}
