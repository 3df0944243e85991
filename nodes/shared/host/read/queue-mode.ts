// A node is not told whether n8n runs with workers. n8n keeps its settings in a container of services.
import { hostModule } from './host-modules';

type Services = { get(service: unknown): { mode?: string } };

/** Whether n8n hands production executions to workers. It is false where that cannot be read. */
export function isQueueMode(): boolean {
	const { Container } = hostModule<{ Container: Services }>('@n8n/di');
	const { ExecutionsConfig } = hostModule<{ ExecutionsConfig: object }>('@n8n/config');
	return ExecutionsConfig !== undefined && Container?.get(ExecutionsConfig).mode === 'queue';
}
