// A node is not told whether n8n runs with workers. Only n8n's own settings say so.
import { hostService } from './host-modules';

/** Whether n8n hands production executions to workers. It is false where that cannot be read. */
export const isQueueMode = (): boolean =>
	hostService<{ mode?: string }>('@n8n/config', 'ExecutionsConfig')?.mode === 'queue';
