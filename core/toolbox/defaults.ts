/** The option defaults of the Toolbox, and of ATDF Workflow Tool from version 2. */
export const STRICT_DEFAULTS = {
	unknownFields: 'reject',
	maxBytes: 80_000,
	showsFaults: true,
} as const;
