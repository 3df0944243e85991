// A node offers several tools as an instance of n8n's own toolkit class, which n8n 1 does not have.
import { hostModule } from './host-modules';

type Toolkit = new (tools: object[]) => object;

let found: { StructuredToolkit?: Toolkit } | undefined;

export function toolkitClass(): Toolkit | undefined {
	found ??= hostModule('n8n-core') ?? {};
	return found.StructuredToolkit;
}
