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
	asList,
	asObject,
	asText,
	copiedFields,
	declaredInputs,
	DescriptionError,
	descriptionOfForm,
	FORM_PARAMETERS,
	getOwn,
	orError,
	parseDescription,
	readWorkflows,
	SUB_WORKFLOW_TRIGGER,
	toYaml,
	triggerFields,
	type JsonObject,
	type Tool,
} from '../../../core';
import { selectedId } from '../../shared/api';
import { escapeHtml } from '../../shared/hints';
import { editedWorkflow } from '../../shared/host/read/edited-workflow';
import { CHOOSE_AGAIN, droppedWarning } from './findings';
import { testFields } from './test-form';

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
async function draftTrigger(
	context: EditorContext,
): Promise<{ fields?: Fields; problem?: string }> {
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

function currentForm(context: EditorContext): JsonObject {
	const names = [...FORM_PARAMETERS, 'options'];
	return descriptionOfForm(
		Object.fromEntries(names.map((name) => [name, currentParameter(context, name)])),
		{ boundsValues: currentParameter(context, 'boundsValues') === true },
	);
}

function currentTool(context: EditorContext): Tool | DescriptionError {
	const read = (name: string): unknown => currentParameter(context, name);
	const source = read('describeWith') === 'atdf' ? read('description') : currentForm(context);
	const toolName = String(read('toolName') ?? read('options.toolName') ?? '') || undefined;
	return orError(() => parseDescription(source, { toolName }));
}

/** A mapper as the editor last saved it. */
async function savedMapper(context: EditorContext, name: string): Promise<unknown> {
	const [workflowId = '', nodeId] = String(currentParameter(context, 'editedNode')).split(' ');
	const saved = await editedWorkflow(context as unknown as ILoadOptionsFunctions, workflowId);
	return saved?.nodes.find(({ id }) => id === nodeId)?.parameters[name];
}

/**
 * Keeps what the owner typed into a mapper's boxes. The editor erases the text of a box that is no longer
 * listed. When a parameter that the boxes depend on changes, it empties them all before it asks for the new
 * ones, so their texts come from the saved workflow and go back as defaults.
 */
async function keepingTyped(
	context: EditorContext,
	name: string,
	listed: ResourceMapperField[],
	ifNone: string,
): Promise<ResourceMapperFields> {
	const current = asObject(currentParameter(context, name));
	const isEmptied = asList(current.schema).length === 0;
	const { value, schema } = isEmptied ? asObject(await savedMapper(context, name)) : current;
	const typedIn = (id: string): ResourceMapperField['defaultValue'] =>
		getOwn(asObject(value), id) as ResourceMapperField['defaultValue'];
	const gone = (asList(schema) as ResourceMapperField[])
		.filter(({ id }) => (typedIn(id) ?? '') !== '' && !listed.some((box) => box.id === id))
		.map((box) => ({ ...box, displayName: `${box.id} (gone)`, isGone: true }));
	const fields = [...listed, ...gone].map((box) => ({
		...box,
		defaultValue: isEmptied ? typedIn(box.id) : undefined,
	}));
	return fields.length > 0 ? { fields } : notice(ifNone);
}

async function triggerInputs(this: EditorContext): Promise<ResourceMapperFields> {
	const { fields = [], problem } = await draftTrigger(this);
	const boxes = fields.map(({ name, schema }): ResourceMapperField & { triggerType: string } => {
		const triggerType = String(schema.type ?? 'any');
		const displayName = `${name} (${TYPE_WORDS[triggerType] ?? triggerType}) means:`;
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
	});
	const noFields =
		"The workflow's trigger lists no fields. Add fields there and they appear here, or add inputs by name under Input Rules.";
	return await keepingTyped(this, 'triggerInputs', boxes, problem ?? noFields);
}

async function testInputs(this: EditorContext): Promise<ResourceMapperFields> {
	const tool = currentTool(this);
	const fields = tool instanceof DescriptionError ? [] : testFields(tool);
	return await keepingTyped(
		this,
		'testInputs',
		fields,
		'There are no inputs to give test values for.',
	);
}

/** A mapper's notice is the only text that a node can put in its form before it runs. */
async function checkDescription(this: EditorContext): Promise<ResourceMapperFields> {
	if (!asText(currentParameter(this, 'description'))) {
		// A long line would run out of a <pre>, and the editor removes any style.
		const atdf = `<br><code>${escapeHtml(toYaml(currentForm(this)))
			.replace(/^ +/gm, (indent) => '\u00a0'.repeat(indent.length))
			.replaceAll('\n', '<br>')}</code>`;
		const emptyFieldsNotice = `Description is empty. To start from your form, copy this into it:${atdf}`;
		return { fields: [], emptyFieldsNotice };
	}
	const tool = currentTool(this);
	if (tool instanceof DescriptionError)
		return notice(`The description cannot be read. ${tool.message}`);
	const inputs = [...declaredInputs(tool)];
	const { fields, problem } = await draftTrigger(this);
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

export const methods: INodeType['methods'] = {
	localResourceMapping: { triggerInputs, testInputs, checkDescription },
	listSearch: { inputNames },
};
