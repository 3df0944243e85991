// What the editor tells the owner in more than one place.

export const CHOOSE_AGAIN =
	'The chosen workflow does not exist. Choose it again: an import gives a workflow a new ID.';

export function droppedWarning(inputs: string[]): string {
	const names = inputs.map((name) => `"${name}"`).join(', ');
	return `The workflow's trigger drops ${names}. Add each as a field there, or set it to "Accept all data".`;
}
