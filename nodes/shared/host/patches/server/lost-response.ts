// When n8n refuses an execution, or one ends without having answered its request, n8n answers with an HTTP
// error of its own. It writes that with `json`, and a node's bytes with `end`.
import type { IWebhookFunctions } from 'n8n-workflow';

/** Keeps n8n's own answer from the client, and calls `instead`. */
export function onLostResponse(trigger: IWebhookFunctions, instead: () => void): void {
	const response = trigger.getResponseObject();
	response.json = () => {
		instead();
		return response;
	};
}
