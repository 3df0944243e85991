// A Toolbox's Fixed Inputs apply to each tool that has an input of that name.
import { UserError, type INode } from 'n8n-workflow';

import {
	declaredInputs,
	inputMissedBy,
	isSearchToolbox,
	type JsonObject,
	type Tool,
} from '../../../core';
import type { FixedInputs } from '../call/fixed-inputs';
import { toolNodes } from '../host/read/connected-tools';
import type { Inner } from './run/inner';

/** In Search and Call mode a Toolbox shows only `call_tool`, whose `arguments` could hold anything. */
const hidesInputs = ({ node, scope, offer }: Inner): INode | undefined =>
	offer && [node, ...toolNodes(scope, node.name, -1)].find(isSearchToolbox);

/** The values for this tool, or undefined if it has none of the inputs. Throws where they could not hold. */
export function fixedInputsFor(
	inner: Inner,
	tool: Tool,
	fixed: FixedInputs,
): JsonObject | undefined {
	const hiding = hidesInputs(inner);
	if (hiding)
		throw new UserError(
			`Fixed Inputs cannot reach the tools of "${hiding.name}", which is set to Search and Call. Set them on that Toolbox instead.`,
		);
	// A name that only resembles an input, such as `tenantId` for `tenant_id`, counts so that it is refused.
	const concerns = (name: string): boolean => {
		const missed = inputMissedBy(tool, name);
		return (
			declaredInputs(tool).has(name) || (missed !== undefined && !fixed.names.includes(missed))
		);
	};
	return fixed.valuesFor(tool, fixed.names.filter(concerns));
}
