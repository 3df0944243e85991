// When an execution ends without having answered its request, as it does when its worker dies, n8n answers
// with an HTTP error of its own. It writes that with `json`, and a node's text with `send`.
import type { IWebhookFunctions } from 'n8n-workflow';

/** Keeps n8n's own answer from the client. It gives false if n8n had one, and true once the request is over. */
export async function executionAnswers(trigger: IWebhookFunctions): Promise<boolean> {
	const response = trigger.getResponseObject();
	return await new Promise((resolve) => {
		response.once('close', () => resolve(true));
		response.json = () => {
			resolve(false);
			return response;
		};
	});
}
