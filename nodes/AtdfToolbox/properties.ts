import type { INodeProperties } from 'n8n-workflow';
import { byVersion, inputSourceField, optionsWith } from '../shared/tool-properties';
import { rulesForm, testForm } from '../shared/toolbox/form';
import { mode, toolboxOptions } from '../shared/toolbox/properties';

export const properties: INodeProperties[] = [
	{
		displayName:
			"Connect your tools to this node's Tools input, instead of to the trigger or the agent. Every call is then checked. Add Input Rules to limit what the model may send.",
		name: 'notice',
		type: 'notice',
		default: '',
	},
	mode,
	inputSourceField,
	...rulesForm('atdfToolbox'),
	...testForm,
	...byVersion('atdfToolbox', (traits) => optionsWith(toolboxOptions(traits), traits)),
];
