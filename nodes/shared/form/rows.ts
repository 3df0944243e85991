// The building blocks of a form with rows.
import type { INodeProperties } from 'n8n-workflow';

type Heading = Pick<INodeProperties, 'displayName' | 'name' | 'placeholder' | 'description'>;

/** Makes a parameter to which the author adds rows. `formRows` in core reads it. */
export function rowsProperty(
	heading: Heading,
	rowLabel: string,
	values: INodeProperties[],
): INodeProperties {
	return {
		...heading,
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		default: {},
		options: [{ displayName: rowLabel, name: 'values', values }],
	};
}

/**
 * Makes a box in which a name is typed, or picked from the list that the node's `listSearch` method
 * gives. `pickedName` in core reads it.
 */
export function pickerProperty(
	{ placeholder, ...heading }: Heading,
	searchListMethod: string,
): INodeProperties {
	return {
		...heading,
		type: 'resourceLocator',
		default: { mode: 'list', value: '' },
		modes: [
			{ displayName: 'From List', name: 'list', type: 'list', typeOptions: { searchListMethod } },
			{ displayName: 'By Name', name: 'name', type: 'string', placeholder },
		],
	};
}
