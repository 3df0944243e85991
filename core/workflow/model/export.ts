// Finds the workflows in an export of any age. Nothing in an export is trusted to be there.
import { DescriptionError } from '../../description/error';
import {
	asList,
	asObject,
	asText,
	canonical,
	getOwn,
	isList,
	isObject,
	parseJson,
	withoutBom,
	type JsonObject,
} from '../../json';
import { hasRole } from './roles';
import { idText, type Workflow, type WorkflowNode } from './workflow';

const HAS_NODES = /"nodes"\s*:\s*\[\s*\{/;
const FENCED = /^[ \t]*(```|~~~)[^\n]*\n([^]*?)^[ \t]*\1/gm;

/** A row of n8n's database has its nodes and connections as JSON text. */
const unpacked = (value: unknown): unknown =>
	typeof value === 'string' ? parseJson(value) : value;

function readNode(node: JsonObject, connections: JsonObject): WorkflowNode {
	const name = asText(node.name) ?? '';
	const targets = (kind: string): string[][] =>
		asList(asObject(getOwn(connections, name))[kind]).map((output) =>
			asList(output).flatMap((connection) => asText(asObject(connection).node) ?? []),
		);
	const oldOnError = node.continueOnFail === true ? 'continueRegularOutput' : undefined;
	return {
		id: asText(node.id),
		name,
		type: asText(node.type) ?? '',
		typeVersion: Number(idText(node.typeVersion)) || 1,
		parameters: asObject(node.parameters),
		onError: asText(node.onError) ?? oldOnError,
		retries: node.retryOnFail === true,
		alwaysOutputs: node.alwaysOutputData === true,
		hasCredentials: Object.keys(asObject(node.credentials)).length > 0,
		disabled: node.disabled === true,
		outputs: targets('main'),
		toolOf: targets('ai_tool').flat(),
	};
}

function isPublished(workflow: JsonObject): boolean | undefined {
	if (workflow.isArchived === true) return false;
	if ('activeVersionId' in workflow) return workflow.activeVersionId !== null;
	return typeof workflow.active === 'boolean' ? workflow.active : undefined;
}

function nodesOf(version: JsonObject): WorkflowNode[] {
	const connections = asObject(unpacked(version.connections));
	return asList(unpacked(version.nodes))
		.filter(isObject)
		.map((node) => readNode(node, connections))
		.filter((node) => !hasRole(node, 'note'));
}

function readWorkflow(workflow: JsonObject): Workflow {
	// n8n's API gives the draft, with the published version inside it.
	const active = asObject(workflow.activeVersion);
	const draft = nodesOf(workflow);
	const nodes = isList(active.nodes) ? nodesOf(active) : draft;
	return {
		id: idText(workflow.id),
		name: asText(workflow.name) ?? 'Unnamed workflow',
		description: asText(workflow.description),
		published: isPublished(workflow),
		archived: workflow.isArchived === true,
		nodes,
		...(nodes !== draft && canonical(nodes) !== canonical(draft) && { hasOtherDraft: true }),
	};
}

/** The JSON in a text, also from the code fences of a chat or a forum post. Lines keep their numbers. */
function jsonTexts(pasted: string): string[] {
	const text = withoutBom(pasted);
	const fenced = [...text.matchAll(FENCED)].map(({ index, 2: content = '' }) => {
		const linesAbove = text.slice(0, index).split('\n').length;
		return '\n'.repeat(linesAbove) + content;
	});
	return fenced.length > 0 ? fenced : [text];
}

function findWorkflows(value: unknown, depth: number): Workflow[] {
	if (depth > 4) return [];
	if (typeof value === 'string')
		return jsonTexts(value).flatMap((text) => findWorkflows(parseJson(text), depth + 1));
	if (isList(value)) return value.flatMap((item) => findWorkflows(item, depth + 1));
	if (!isObject(value)) return [];
	const inner = findWorkflows(value.workflow ?? value.workflows ?? value.data, depth + 1);
	if (inner.length > 0) return inner;
	if (isList(unpacked(value.nodes))) return [readWorkflow(value)];
	const isNode = isObject(value.parameters) && asText(value.type)?.includes('.');
	return isNode ? [readWorkflow({ nodes: [value] })] : [];
}

/** The workflows in an export, a list, a page of the API, a template or nodes copied from the canvas. */
export function readWorkflows(source: unknown): Workflow[] {
	return findWorkflows(source, 0);
}

function jsonFault(text: string): string | undefined {
	try {
		JSON.parse(text);
		return undefined;
	} catch (error) {
		return (error as Error).message;
	}
}

/**
 * Finds an unexpected token, for which V8 gives no position. A binary search finds the shortest start
 * of the text that fails with that error: the token is its last character.
 */
function offsetOfToken(text: string): number {
	let [good, bad] = [0, text.length];
	while (bad - good > 1) {
		const middle = Math.floor((good + bad) / 2);
		if (jsonFault(text.slice(0, middle))?.startsWith('Unexpected token')) bad = middle;
		else good = middle;
	}
	return good;
}

/** Throws for text that was an exported workflow before it was cut off or edited into bad JSON. */
export function rejectBrokenExport(pasted: string): void {
	for (const text of jsonTexts(pasted).filter((each) => HAS_NODES.test(each))) {
		const fault = jsonFault(text);
		if (fault === undefined) continue;
		const [reason = ''] = fault.split(/ (?:in JSON )?at position |, (?:\.\.\.)?"/);
		const position = / at position (\d+)(?: \(line \d+ column \d+\))?$/.exec(fault)?.[1];
		const offset = position === undefined ? offsetOfToken(text) : Number(position);
		const line = text.slice(0, offset).split(/\r\n?|\n/).length;
		const oneLine = reason.replace(/\s+/g, ' ');
		throw new DescriptionError(`This workflow is not valid JSON: ${oneLine}.`, { line, column: 1 });
	}
}
