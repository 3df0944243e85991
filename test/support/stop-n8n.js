module.exports = () => globalThis.n8n.stop();
