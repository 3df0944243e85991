// The rules form, which ATDF MCP Server has too, and the Toolbox's test call.
import type { INodeProperties } from 'n8n-workflow';

import type { Traits, Versioned } from '../../../core';
import { effectProperty } from '../form/effect';
import { failuresProperty } from '../form/failures';
import { fixedInputsOptions } from '../form/fixed-inputs';
import { inputRulesProperty } from '../form/input-rules';
import { hideBox, keepBox } from '../form/result-fields';
import { pickerProperty, rowsProperty } from '../form/rows';
import { byVersion } from '../tool-properties';

const tool = pickerProperty(
	{ displayName: 'Tool', name: 'tool', placeholder: 'e.g. find_orders' },
	'connectedTools',
);

const inputOf = (toolPath: string, list = 'toolInputs'): INodeProperties => ({
	...pickerProperty({ displayName: 'Input', name: 'name', placeholder: 'e.g. limit' }, list),
	typeOptions: { loadOptionsDependsOn: [`${toolPath}.value`] },
});

/** Rules for the connected tools, without YAML. `core/toolbox/guards.ts` reads them. */
export const rulesForm = (type: Versioned): INodeProperties[] => [
	{
		// The editor evaluates this before it asks for a list, which is how the lists learn the workflow's ID.
		displayName: 'Own Workflow',
		name: 'ownWorkflow',
		type: 'hidden',
		default: '={{ $workflow.id }}',
	},
	...byVersion(type, (traits) => inputRulesProperty([tool, inputOf('&tool')], 'tool', traits)),
	failuresProperty([tool]),
	rowsProperty(
		{
			displayName: 'Result Fields',
			name: 'resultFields',
			placeholder: 'Add result fields',
			description: "Give the model only some fields of a tool's result",
		},
		'Tool',
		[tool, keepBox, hideBox],
	),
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

/** A row of Fixed Inputs needs no tool, and its list then has the inputs of all. */
export const fixedInputsForm = (traits: Traits): INodeProperties[] =>
	fixedInputsOptions(
		traits,
		inputOf('&tool', 'inputsToFix'),
		pickerProperty(
			{
				displayName: 'Tool (Optional)',
				name: 'tool',
				placeholder: 'e.g. find_orders',
				description: 'Leave it empty to fix the input in every tool that has it',
			},
			'toolsToFix',
		),
	);

export const testForm: INodeProperties[] = [
	pickerProperty(
		{
			displayName: 'Tool to Test',
			name: 'testTool',
			placeholder: 'e.g. find_orders',
			description: 'Execute step calls this tool. Choose None to see the list of tools instead.',
		},
		'toolsToTest',
	),
	{
		displayName:
			'Execute step really runs this tool. If it sends a mail or changes data, that will happen.',
		name: 'testNotice',
		type: 'notice',
		default: '',
		displayOptions: { hide: { testTool: [''] } },
	},
	// The editor would erase these rows if they were hidden while no tool is chosen.
	rowsProperty(
		{ displayName: 'Test Arguments', name: 'testArguments', placeholder: 'Add argument' },
		'Argument',
		[inputOf('testTool'), { displayName: 'Value', name: 'value', type: 'string', default: '' }],
	),
];
