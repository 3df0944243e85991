// The two places where an expression gets a model's values: `$fromAI`, and the item of a sub-workflow.
import { Syntax, type Node } from 'esprima-next';

import type { JsonObject } from '../../json';
import { fromAiCalls, inputsOfCalls } from '../inputs/from-ai';
import { modelInput, type ModelInput } from './model-input';
import { sourceOf } from './template';
import { calledIn, propertyOf, type InputReader } from './values';

/** Reads `$fromAI` calls. `checked` is the schema that a call has passed before the node runs. */
export const fromAiReader =
	(checked?: JsonObject): InputReader =>
	(code, part) => {
		if (!/^\$from(AI|Ai|ai)$/.test(calledIn(part)[0] ?? '')) return undefined;
		const [call] = fromAiCalls(sourceOf(code, part));
		if (!call) return undefined;
		const own = modelInput(inputsOfCalls([call]).inputSchema ?? {}, call.key);
		const input = (checked && modelInput(checked, call.key)) ?? own;
		if (input?.leftOut !== 'missing') return input;
		// The call's own default takes the place of a missing value.
		return { ...input, leftOut: own?.leftOut === 'empty' ? 'empty' : undefined };
	};

/** For `$('Start').item.json` and `$('Start').first().json`, the node's name. */
function nodeReadBy(json: Node): unknown {
	if (json.type !== Syntax.MemberExpression || propertyOf(json) !== 'json') return undefined;
	const item = json.object.type === Syntax.CallExpression ? json.object.callee : json.object;
	if (item.type !== Syntax.MemberExpression) return undefined;
	const [name, argument] = calledIn(item.object);
	return name === '$' && argument?.type === Syntax.Literal ? argument.value : undefined;
}

/** Reads the fields of the trigger's item. `hasItem` says that `$json` is still that item. */
export const fieldReader =
	(trigger: string, hasItem: boolean, inputs: Map<string, ModelInput>): InputReader =>
	(_code, part) => {
		if (part.type !== Syntax.MemberExpression) return undefined;
		const { object } = part;
		const isItem = object.type === Syntax.Identifier && object.name === '$json' && hasItem;
		return isItem || nodeReadBy(object) === trigger
			? inputs.get(propertyOf(part) ?? '')
			: undefined;
	};
