export type Severity = 'error' | 'warning' | 'hint';

export interface Remark {
	message: string;
	fix: string;
	severity?: Severity;
}

export interface Finding extends Required<Remark> {
	rule: string;
}

export const refusedByN8n = (fault: string): Omit<Remark, 'severity'> => ({
	message: `n8n refuses this node. ${fault}`,
	fix: 'Correct the node. Until then the tools beside it may fail too.',
});
