/** A place in a description's text. Lines and columns count from 1. */
export interface Position {
	line: number;
	column: number;
}

export const START: Position = { line: 1, column: 1 };

/**
 * Thrown for a description that cannot be read. `message` gives the line, the column and the cause,
 * which are also in `line`, `column` and `reason`.
 */
export class DescriptionError extends Error {
	override name = 'DescriptionError';
	readonly line: number;
	readonly column: number;
	/** False for a fault of the text as a whole, which is reported at its start. */
	readonly hasPlace: boolean;

	constructor(
		/** The cause alone, without the place. */
		readonly reason: string,
		position: Position = START,
		/** The line as it was written, safe to show. */
		readonly quote?: string,
	) {
		const { line, column } = position;
		super(`Line ${line}, column ${column}: ${reason}${quote ? ` The line reads: ${quote}` : ''}`);
		this.hasPlace = position !== START;
		this.line = line;
		this.column = column;
	}
}

/** Text that is no attempt at a description, such as a sentence for the model. */
export class NotAtdfError extends DescriptionError {
	constructor() {
		super(
			'This is not an ATDF description. Write YAML or JSON with "description" and "how_to_use.inputs".',
		);
	}
}

/**
 * Thrown when a catalog has no tool with the `requested` name. `nearest` lists the most similar
 * names that it has.
 */
export class ToolNotFoundError extends DescriptionError {
	override name = 'ToolNotFoundError';

	constructor(
		readonly requested: string,
		readonly nearest: string[],
	) {
		super(`There is no tool named "${requested}". The nearest: ${nearest.join(', ') || 'none'}.`);
	}
}

export function orError<T>(read: () => T): T | DescriptionError {
	try {
		return read();
	} catch (error) {
		if (error instanceof DescriptionError) return error;
		throw error;
	}
}
