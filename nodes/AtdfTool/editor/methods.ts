// What the editor asks the node while its owner fills it in.
import type {
	ILoadOptionsFunctions,
	ILocalLoadOptionsFunctions,
	INodeListSearchResult,
	INodeType,
	ResourceMapperField,
	ResourceMapperFields,
} from 'n8n-workflow';

import {
	copiedFields,
	declaredInputs,
	DescriptionError,
	descriptionOfForm,
	FORM_PARAMETERS,
	orError,
	parseDescription,
	readWorkflows,
	SUB_WORKFLOW_TRIGGER,
	triggerFields,
	type Tool,
} from '../../../core';
import { selectedId } from '../../shared/api';
import { escapeHtml } from '../../shared/hints';
import { testFields } from './test-form';
import { CHOOSE_AGAIN, droppedWarning } from './words';

type EditorContext = ILocalLoadOptionsFunctions;
type Fields = ReturnType<typeof triggerFields>;

const TYPE_WORDS: Record<string, string> = {
	string: 'text',
	boolean: 'true or false',
	array: 'list',
};

/** n8n's type leaves this method out, which its own Call n8n Workflow Tool relies on. */
const currentParameter = (context: EditorContext, name: string): unknown =>
	(context as unknown as ILoadOptionsFunctions).getCurrentNodeParameter(name);

const notice = (text: string): ResourceMapperFields => ({
	fields: [],
	emptyFieldsNotice: escapeHtml(text),
});

/** The trigger's fields, which are undefined when it takes all data, or what keeps them from being read. */
async function readTrigger(context: EditorContext): Promise<{ fields?: Fields; problem?: string }> {
	if (!selectedId(currentParameter(context, 'workflowId')))
		return { problem: 'Choose a workflow first.' };
	try {
		const trigger = await context.getWorkflowNodeContext(SUB_WORKFLOW_TRIGGER);
		const [workflow] = readWorkflows(trigger && { nodes: [trigger.getNode()] });
		if (workflow) return { fields: triggerFields(workflow) };
		return { problem: 'That workflow has no "When Executed by Another Workflow" trigger.' };
	} catch {
		return { problem: CHOOSE_AGAIN };
	}
}

function currentTool(context: EditorContext): Tool | DescriptionError {
	const read = (name: string): unknown => currentParameter(context, name);
	const form = Object.fromEntries(FORM_PARAMETERS.map((name) => [name, read(name)]));
	const source = read('describeWith') === 'atdf' ? read('description') : descriptionOfForm(form);
	const toolName = String(read('options.toolName') ?? '') || undefined;
	return orError(() => parseDescription(source, { toolName }));
}

async function triggerInputs(this: EditorContext): Promise<ResourceMapperFields> {
	const { fields = [], problem } = await readTrigger(this);
	if (problem) return notice(problem);
	if (fields.length === 0)
		return notice(
			"The workflow's trigger lists no fields. List them there and they appear here, or add them by name under Input Rules.",
		);
	return {
		fields: fields.map(({ name, schema }): ResourceMapperField & { triggerType: string } => {
			const triggerType = String(schema.type ?? 'any');
			const displayName = `${name} (${TYPE_WORDS[triggerType] ?? triggerType})`;
			// The box takes the description. The editor stores the added key with the node.
			return {
				id: name,
				displayName,
				triggerType,
				type: 'string',
				required: false,
				defaultMatch: false,
				display: true,
			};
		}),
	};
}

async function testInputs(this: EditorContext): Promise<ResourceMapperFields> {
	const tool = currentTool(this);
	const fields = tool instanceof DescriptionError ? [] : testFields(tool);
	return fields.length > 0 ? { fields } : notice('There are no inputs to give test values for.');
}

/** A mapper's notice is the only text that a node can put in its form before it runs. */
async function checkDescription(this: EditorContext): Promise<ResourceMapperFields> {
	const tool = currentTool(this);
	if (tool instanceof DescriptionError)
		return notice(`The description cannot be read. ${tool.message}`);
	const inputs = [...declaredInputs(tool)];
	const { fields, problem } = await readTrigger(this);
	const dropped = fields
		? inputs.filter((input) => !fields.some(({ name }) => name === input))
		: [];
	const said = dropped.length > 0 ? droppedWarning(dropped) : problem;
	return notice(said ?? `The description is fine. Inputs: ${inputs.join(', ') || 'none'}.`);
}

async function inputNames(this: ILoadOptionsFunctions): Promise<INodeListSearchResult> {
	const names = copiedFields(this.getCurrentNodeParameter('triggerInputs'));
	return { results: names.map((name) => ({ name, value: name })) };
}

/** The methods that the editor calls to fill the form's fields, lists and notices. */
export const methods: INodeType['methods'] = {
	localResourceMapping: { triggerInputs, testInputs, checkDescription },
	listSearch: { inputNames },
};
