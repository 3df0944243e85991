/** How serious a finding is. The audit shows hints only on request. */
export type Severity = 'error' | 'warning' | 'hint';

/** What a lint or audit rule says. The table that runs the rule adds its name. */
export interface Remark {
	message: string;
	fix: string;
	severity?: Severity;
}

/** One problem that lint or audit found, with the name of its rule and advice on how to fix it. */
export interface Finding extends Required<Remark> {
	rule: string;
}

/** The remark for a node that n8n refuses. The other tools of its server or agent may fail with it. */
export const refusedByN8n = (fault: string): Omit<Remark, 'severity'> => ({
	message: `n8n refuses this node. ${fault}`,
	fix: 'Correct the node. Until then the tools beside it may fail too.',
});
