// n8n's API does not say which executions an instance saves by default, or how long it keeps them.
// The process that runs this node has those settings, in its container of services.
import type { Retention } from '../../../../../core';
import { hostService } from '../host-modules';

const N8N_DEFAULTS: Retention = {
	saveDataOnSuccess: 'all',
	saveDataOnError: 'all',
	pruneData: true,
	pruneDataMaxAge: 336,
	pruneDataMaxCount: 10_000,
};

export function hostRetention(): Retention {
	try {
		return { ...N8N_DEFAULTS, ...hostService<object>('@n8n/config', 'ExecutionsConfig') };
	} catch {
		return N8N_DEFAULTS;
	}
}
