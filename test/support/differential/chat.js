// Does what n8n's chat window does: it posts a message, and then listens on a WebSocket.
const { randomUUID } = require('node:crypto');
const { createRequire } = require('node:module');
const { installHost } = require('../../../scripts/host/install');

/** `onMessage` gets each message that the window would show. Returns the socket. */
async function openChat(client, { webhookId }, fields, onMessage) {
	// Node 20 has no WebSocket, so this is the one that n8n is installed with.
	const WebSocket = createRequire(installHost().n8n)('ws');
	const sessionId = randomUUID();
	const message = { action: 'sendMessage', sessionId, chatInput: 'Hello', ...fields };
	const { executionId, resumeToken: token } = (await client.post(`${webhookId}/chat`, message))
		.body;
	const query = new URLSearchParams({ sessionId, executionId, token, isPublic: true });
	const socket = new WebSocket(`${client.url.replace('http', 'ws')}/chat?${query}`);
	socket.on('message', (data) => {
		if (String(data) === 'n8n|heartbeat') socket.send('n8n|heartbeat-ack');
		else if (!String(data).startsWith('n8n|')) onMessage(`Chat ${data}`);
	});
	socket.on('error', (error) => socket.readyState === WebSocket.OPEN && onMessage(error.message));
	return socket;
}

module.exports = { openChat };
