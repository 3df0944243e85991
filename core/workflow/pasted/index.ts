// Finds the parameters in which n8n pastes a model's value into a URL, JSON or SQL, where a value that
// passed every check can still break the text around it.
import type { Tool } from '../../description/tool';
import { asObject, isList, isObject, omit, type JsonObject } from '../../json';
import { hasRole } from '../model/roles';
import {
	reachableNodes,
	type SavedNode,
	type Workflow,
	type WorkflowNode,
} from '../model/workflow';
import { inJson } from './json';
import { modelInput } from './model-input';
import type { PastedValue } from './pasted-value';
import { fieldReader, fromAiReader } from './readers';
import { inSql, isPostgres, sqlParameter } from './sql';
import { readTemplate } from './template';
import { inQueryField, inUrl } from './url';
import type { InputReader } from './values';

export type { PastedValue } from './pasted-value';

const QUERY_FIELD = /^queryParameters\.parameters\.\d+\.value$/;
/** HTTP Request's parameters that count only while a switch is on. */
const SWITCHES = {
	sendBody: ['jsonBody', 'body'],
	sendQuery: ['jsonQuery', 'queryParameters'],
	sendHeaders: ['jsonHeaders'],
};

function inParameters(
	holder: JsonObject | unknown[],
	prefix: string,
	read: InputReader,
): PastedValue[] {
	return Object.entries(holder).flatMap(([key, value]) => {
		const path = prefix + key;
		if (isObject(value) || isList(value)) return inParameters(value, `${path}.`, read);
		if (typeof value !== 'string' || !value.startsWith('=')) return [];
		const template = readTemplate(value.slice(1));
		if (path === 'url') return inUrl(template, read);
		if (QUERY_FIELD.test(path))
			return inQueryField(path, String(asObject(holder).name), template, read);
		return inJson(path, template, read);
	});
}

function inNode(node: SavedNode, read: InputReader): PastedValue[] {
	const { parameters } = node;
	const unsent = Object.entries(SWITCHES).flatMap(([name, hidden]) =>
		parameters[name] === true ? [] : hidden,
	);
	const sql = sqlParameter(node);
	return sql
		? inSql(node, sql, read)
		: inParameters(omit(parameters, 'url' in parameters ? unsent : []), '', read);
}

/**
 * The parameters of a tool node that a `$fromAI` value can break. `checked` is the description that a
 * Toolbox holds the calls to: a number, an enum or a strict pattern in it makes a value safe.
 */
export const pastedValues = (node: SavedNode, checked?: Tool): PastedValue[] =>
	inNode(node, fromAiReader(checked?.inputSchema));

/** The same for the nodes of a sub-workflow. `fields` are those of its item that the model fills. */
export function pastedInSubWorkflow(
	workflow: Workflow,
	inputSchema: JsonObject,
	fields: string[],
): Array<PastedValue & { node: WorkflowNode }> {
	const [trigger, ...nodes] = reachableNodes(workflow);
	if (!trigger) return [];
	const inputs = new Map(
		fields.flatMap((name) => {
			const input = modelInput(inputSchema, name);
			return input ? [[name, input]] : [];
		}),
	);
	const withItem = new Set(trigger.outputs.flat());
	for (const name of withItem) {
		const node = nodes.find((each) => each.name === name);
		if (node && (node.disabled || hasRole(node, 'chooses')))
			node.outputs.flat().forEach((next) => withItem.add(next));
	}
	return nodes
		.filter(({ disabled }) => !disabled)
		.flatMap((node) =>
			inNode(node, fieldReader(trigger.name, withItem.has(node.name), inputs)).map((found) => ({
				...found,
				node,
			})),
		);
}

/** The parameters in which the node evaluates `{{ … }}` itself, so that they need not be expressions. */
export function selfEvaluated(node: SavedNode): unknown[] {
	const sql = sqlParameter(node);
	if (!sql) return [];
	return [
		node.parameters[sql],
		isPostgres(node) && asObject(node.parameters.options).queryReplacement,
	];
}
