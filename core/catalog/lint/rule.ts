import type { Tool } from '../../description/tool';
import { asObject, type JsonObject } from '../../json';
import { walkSchema } from '../../schema/keywords';
import type { Remark, Severity } from '../finding';

/** `about` is the part of the tool whose line the finding gets. */
export type LintRemark = Remark & { about?: unknown };

export interface LintRule {
	severity: Severity;
	/** `text` is what clients get as the tool's description. */
	check(tool: Tool, text?: string): Array<LintRemark | false | undefined>;
}

/** A rule that looks at every schema below the root. */
export function eachSchema(
	check: (schema: JsonObject, name: string, tool: Tool) => Remark | false | undefined,
): LintRule['check'] {
	return (tool) => {
		const remarks: LintRemark[] = [];
		walkSchema(tool.inputSchema, (schema, path) => {
			const remark = path.length > 0 && check(schema, `"${path.join('.')}"`, tool);
			if (remark) remarks.push({ ...remark, about: schema });
		});
		return remarks;
	};
}

export const inputsOf = (tool: Tool): Array<[string, unknown]> =>
	Object.entries(asObject(tool.inputSchema.properties));
