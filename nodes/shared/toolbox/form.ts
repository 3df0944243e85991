// The rules form, which ATDF MCP Server has too, and the Toolbox's test call.
import type { INodeProperties } from 'n8n-workflow';

import { effectProperty } from '../form/effect';
import { failuresProperty } from '../form/failures';
import { inputRulesProperty } from '../form/input-rules';
import { pickerProperty, rowsProperty } from '../form/rows';

const tool = pickerProperty(
	{ displayName: 'Tool', name: 'tool', placeholder: 'e.g. find_orders' },
	'connectedTools',
);

const inputOf = (toolPath: string): INodeProperties => ({
	...pickerProperty(
		{ displayName: 'Input', name: 'name', placeholder: 'e.g. limit' },
		'toolInputs',
	),
	typeOptions: { loadOptionsDependsOn: [`${toolPath}.value`] },
});

/** Rules for the connected tools, without YAML. `core/toolbox/rules.ts` reads them. */
export const rulesForm: INodeProperties[] = [
	{
		// The editor evaluates this before it asks for a list, which is how the lists learn the workflow's ID.
		displayName: 'Own Workflow',
		name: 'ownWorkflow',
		type: 'hidden',
		default: '={{ $workflow.id }}',
	},
	inputRulesProperty([tool, inputOf('&tool')], 'tool'),
	failuresProperty([tool]),
	rowsProperty(
		{
			displayName: 'What the Tools Change',
			name: 'effects',
			placeholder: 'Add tool',
			description:
				'Say whether a tool only reads. A failed call is then known to be safe to repeat.',
		},
		'Tool',
		[tool, effectProperty],
	),
];

const whenChosen = { hide: { testTool: [''] } };

/** Execute step calls the chosen tool with these arguments. */
export const testForm: INodeProperties[] = [
	pickerProperty(
		{
			displayName: 'Tool to Test',
			name: 'testTool',
			placeholder: 'e.g. find_orders',
			description: 'Execute step calls this tool. Leave it empty to see the list of tools instead.',
		},
		'connectedTools',
	),
	{
		displayName:
			'Execute step really runs this tool. If it sends a mail or changes data, that will happen.',
		name: 'testNotice',
		type: 'notice',
		default: '',
		displayOptions: whenChosen,
	},
	{
		...rowsProperty(
			{ displayName: 'Test Arguments', name: 'testArguments', placeholder: 'Add argument' },
			'Argument',
			[inputOf('testTool'), { displayName: 'Value', name: 'value', type: 'string', default: '' }],
		),
		displayOptions: whenChosen,
	},
];
