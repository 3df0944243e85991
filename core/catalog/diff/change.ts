export interface Change {
	tool: string;
	change:
		| 'added'
		| 'removed'
		| 'effect'
		| 'description'
		| 'input'
		| 'output'
		| 'rule'
		| 'option'
		| 'access'
		| 'unreadable';
	field?: string;
	/** A call or a reader that worked before may no longer work. */
	breaking: boolean;
	message: string;
}

export type Difference = Omit<Change, 'tool'>;

export const REMOVED: Difference = {
	change: 'removed',
	breaking: true,
	message: 'the tool was removed',
};
export const ADDED: Difference = {
	change: 'added',
	breaking: false,
	message: 'the tool was added',
};
