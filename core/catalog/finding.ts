export type Severity = 'error' | 'warning' | 'hint';

/** What a lint or audit rule says. The table that runs the rule adds its name. */
export interface Remark {
	message: string;
	fix: string;
	severity?: Severity;
}

export interface Finding extends Required<Remark> {
	rule: string;
}

/** One tool node that n8n refuses takes the others of its server or agent with it. */
export const refusedByN8n = (fault: string): Omit<Remark, 'severity'> => ({
	message: `n8n refuses this node. ${fault}`,
	fix: 'Correct the node. Until then the tools beside it may fail too.',
});
