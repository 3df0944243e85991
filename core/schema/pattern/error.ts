/** The message ends a sentence that starts with the pattern. */
export class PatternError extends Error {
	constructor(
		message: string,
		/** Right as JavaScript, but beyond a linear-time engine. */
		readonly isTooHard = false,
	) {
		super(message);
	}
}
