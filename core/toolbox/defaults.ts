/** The option defaults of the Toolbox, and of ATDF Workflow Tool from version 2. */
export const STRICT_DEFAULTS = {
	unknownFields: 'reject',
	maxBytes: 80_000,
	showsFaults: true,
} as const;

/**
 * The defaults of the Toolbox from version 2, of ATDF Workflow Tool from version 3 and of ATDF MCP Server.
 * 45,000 bytes of dense JSON stay under the 25,000 tokens at which some clients cut a result.
 */
export const NEWEST_DEFAULTS = { ...STRICT_DEFAULTS, maxBytes: 45_000 } as const;
