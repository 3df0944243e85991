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
