// This is apart from `parse.ts`, whose types name a library that is not installed with the package.

/** The message ends a sentence that starts with the pattern. */
export class PatternError extends Error {
	constructor(
		message: string,
		/** The pattern is valid JavaScript, but the linear-time engine cannot run it. */
		readonly isTooHard = false,
	) {
		super(message);
	}
}
