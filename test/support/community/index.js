const fs = require('node:fs');
const path = require('node:path');

/** Puts the sample package beside this one. Pass it to `startN8n` as `beforeStart`. */
const installSample = (folder) =>
	fs.cpSync(__dirname, path.join(folder, 'n8n-nodes-sample'), { recursive: true });

module.exports = { installSample };
