#!/usr/bin/env node
import { parseArgs } from 'node:util';

import { TARGETS } from '../core';
import { auditCommand } from './audit';
import { convertCommand } from './convert';
import { diffCommand } from './diff';
import { lintCommand } from './lint';
import { UsageError } from './files';
import type { Command } from './report';

const COMMANDS = new Map<string, Command>([
	['lint', lintCommand],
	['convert', convertCommand],
	['audit', auditCommand],
	['diff', diffCommand],
]);

const USAGE = `Usage: atdf COMMAND FILE... [--json]

  lint      Check descriptions, catalogs and the tools of workflows
  convert   Rewrite tools [--to atdf|mcp|xml|nodes], or draft ATDF from tool nodes and sub-workflows
  audit     Check server and agent workflows together with their sub-workflows [--all]
  diff      Compare OLD and NEW, and say which changes break callers

A FILE may be a folder. Exit code: 0 clean or only warnings, 1 errors or breaking
changes, 2 wrong call or unreadable file.`;

function run(): number {
	const { values, positionals } = parseArgs({
		allowPositionals: true,
		options: {
			json: { type: 'boolean' },
			all: { type: 'boolean' },
			hints: { type: 'boolean' },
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
	const withAll = values.all === true || values.hints === true;
	if (withAll && name !== 'audit')
		throw new UsageError(`--${values.all ? 'all' : 'hints'} goes with audit.`);

	const report = command(paths, { target, withAll });
	const { json, lines, nothing, asides, unreadable, failed } = report;
	const text = [...(nothing ? [nothing] : []), ...lines].join('\n');
	process.stdout.write(`${values.json ? JSON.stringify(json, null, 2) : text}\n`);
	const said = values.json && nothing ? [nothing] : [];
	for (const aside of [...said, ...asides, ...unreadable]) process.stderr.write(`${aside}\n`);
	if (unreadable.length > 0) return 2;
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
