// n8n's Agents tab takes only a tool's schema, and checks each call with it before the tool sees the call.
import type { z } from 'zod';

/**
 * The tool with its description in its schema, where the model can read it. The schema lets every call pass
 * unchanged, so that the tool repairs or explains it. If n8n's check ever takes no notice of that, it only refuses more.
 */
export function forAgentsTab<Tool extends { description: string; schema: z.ZodTypeAny }>(
	tool: Tool,
): Tool {
	const schema = tool.schema.describe(tool.description);
	schema._parse = ({ data }) => ({ status: 'valid', value: data });
	return { ...tool, schema };
}
