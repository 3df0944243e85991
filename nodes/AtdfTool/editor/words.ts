// What the editor tells the owner in more than one place.

export const CHOOSE_AGAIN =
	'The chosen workflow does not exist. Choose it again. A workflow gets a new ID when it is imported.';

export function droppedWarning(inputs: string[]): string {
	const names = inputs.map((name) => `"${name}"`).join(', ');
	return `The workflow's trigger drops ${names}. Add each as a field of the trigger, or set the trigger to "Accept all data".`;
}
