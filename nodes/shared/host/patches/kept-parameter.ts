// The editor erases a parameter's value as soon as no parameter of that name is shown, even if a hidden one
// has that name. So a notice takes the name, and with it the value. n8n does not draw a notice of this class on
// a node that is connected.
import type { INodeProperties } from 'n8n-workflow';

/** Makes a stand-in that keeps the value of `parameter` while `displayOptions` hold. */
export function keeperOf(
	{ displayName, name, default: initial }: INodeProperties,
	displayOptions: INodeProperties['displayOptions'],
): INodeProperties {
	const notice = {
		displayName: `"${displayName}" is hidden, and keeps its value until you switch to it`,
		type: 'notice',
		typeOptions: { containerClass: 'ndv-connection-hint-notice' },
	} as const;
	return { ...notice, name, default: initial, displayOptions };
}
