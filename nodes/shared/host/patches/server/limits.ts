// The limits that n8n sets on an execution. It tells a node of none of them, and its own answer names none.
import { hostService } from '../../read/host-modules';
import { internal, type ToolContext } from '../../read/internals';

interface Config {
	executions?: { timeout: number; maxTimeout: number; concurrency?: { productionLimit: number } };
	generic?: { gracefulShutdownTimeout: number };
}

const config = (): Config => hostService<Config>('@n8n/config', 'GlobalConfig') ?? {};

export interface TimeLimit {
	seconds: number;
	/** The name under which the owner finds it. */
	setting: string;
}

/** How long n8n lets an execution of this workflow run. */
export function timeLimit(context: ToolContext): TimeLimit | undefined {
	const { timeout = 0, maxTimeout = Infinity } = config().executions ?? {};
	const own = internal(context, 'workflow').settings.executionTimeout;
	const seconds = own ?? timeout;
	if (seconds <= 0) return undefined;
	if (seconds > maxTimeout) return { seconds: maxTimeout, setting: 'EXECUTIONS_TIMEOUT_MAX' };
	return { seconds, setting: own === undefined ? 'EXECUTIONS_TIMEOUT' : 'Timeout Workflow' };
}

export const limitsConcurrency = (): boolean =>
	(config().executions?.concurrency?.productionLimit ?? 0) > 0;

/**
 * Calls `listener` when n8n is told to stop, and again a second before it gives up on the executions that
 * are still running. n8n then exits, and drops every open connection.
 */
export function onShutdown(listener: (isLastSecond: boolean) => void): void {
	const begin = (): void => {
		listener(false);
		const seconds = config().generic?.gracefulShutdownTimeout ?? 30;
		setTimeout(listener, (seconds - 1) * 1000, true).unref();
	};
	process.once('SIGTERM', begin).once('SIGINT', begin);
}
