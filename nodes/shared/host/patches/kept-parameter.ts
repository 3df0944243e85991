// The editor erases a parameter's value as soon as no parameter of that name is shown, even if a hidden one
// has that name. So a notice takes the name, and with it the value. n8n's style sheets hide these classes: the
// first on a node that is connected, and the second outside a parameter's box.
import type { INodeProperties } from 'n8n-workflow';

/** Makes a stand-in that keeps the value of `parameter` while `displayOptions` hold. */
export function keeperOf(
	{ displayName, name, default: initial }: INodeProperties,
	displayOptions: INodeProperties['displayOptions'],
): INodeProperties {
	const notice = {
		displayName: `"${displayName}" is hidden, and keeps its value until you switch to it`,
		type: 'notice',
		typeOptions: { containerClass: 'ndv-connection-hint-notice edit-window-button' },
	} as const;
	return { ...notice, name, default: initial, displayOptions };
}

/** The parameter, and its stand-ins: one for each of its `show` conditions that can be the first to fail. */
export function kept(parameter: INodeProperties): INodeProperties[] {
	const conditions = Object.entries(parameter.displayOptions?.show ?? {});
	const keepers = conditions.map(([name, values], index) =>
		keeperOf(parameter, {
			show: Object.fromEntries(conditions.slice(0, index)),
			hide: { [name]: values },
		}),
	);
	return [parameter, ...keepers];
}
