#!/usr/bin/env node
import { parseArgs } from 'node:util';

import { TARGETS } from '../core';
import { COMMANDS } from './commands';
import { UsageError } from './files';

const USAGE = `Usage: atdf COMMAND FILE... [--json]

  lint      Check descriptions, catalogs and the tools of workflows
  convert   Rewrite tools [--to atdf|mcp|xml], or draft ATDF from a workflow's tool nodes
  audit     Check server and agent workflows together with their sub-workflows
  diff      Compare OLD and NEW, and say which changes break callers

A FILE may be a folder. Exit code: 0 clean or only warnings, 1 errors or breaking
changes, 2 wrong call or unreadable file.`;

function run(): number {
	const { values, positionals } = parseArgs({
		allowPositionals: true,
		options: {
			json: { type: 'boolean' },
			to: { type: 'string' },
			help: { type: 'boolean', short: 'h' },
		},
	});
	if (values.help) {
		process.stdout.write(`${USAGE}\n`);
		return 0;
	}
	const [name = '', ...paths] = positionals;
	const command = COMMANDS.get(name);
	if (!command) throw new UsageError(name ? `Unknown command "${name}".\n\n${USAGE}` : USAGE);
	if (paths.length === 0) throw new UsageError(`Name a file or a folder to ${name}.`);
	const target = TARGETS.find((each) => each === values.to);
	if (values.to !== undefined && (!target || name !== 'convert'))
		throw new UsageError(`--to goes with convert and takes ${TARGETS.join(', ')}.`);

	const { json, lines, asides = [], failed } = command(paths, target);
	process.stdout.write(`${values.json ? JSON.stringify(json, null, 2) : lines.join('\n')}\n`);
	for (const aside of asides) process.stderr.write(`${aside}\n`);
	return failed ? 1 : 0;
}

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
	if (error.code !== 'EPIPE') throw error;
});

try {
	process.exitCode = run();
} catch (error) {
	const { code, message, stack } = error as NodeJS.ErrnoException;
	const isWrongCall = error instanceof UsageError || code?.startsWith('ERR_PARSE_ARGS');
	process.stderr.write(`${isWrongCall ? message : stack}\n`);
	process.exitCode = 2;
}
