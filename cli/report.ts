import { count, type Target } from '../core';
import type { LocatedTool } from './sources';

export interface Report {
	json: unknown;
	lines: string[];
	/** Says that there was nothing to do or to find. */
	nothing?: string;
	/** Goes to standard error, so that the output stays fit to save. */
	asides: string[];
	unreadable: string[];
	failed: boolean;
}

/** `withAll` is `--all`, or its older name `--hints`. */
export type Command = (paths: string[], flags: { target?: Target; withAll: boolean }) => Report;

interface Located {
	file: string;
	line: number;
	severity: string;
	rule: string;
	node?: string;
	message: string;
	fix: string;
}

/** A fix may end in expressions to paste, which keep their own lines. */
export function findingLine({ file, line, severity, node, message, fix, rule }: Located): string {
	const [advice, ...expressions] = fix.split('\n');
	const place = `${file}:${line}: ${severity}: ${node ? `"${node}": ` : ''}`;
	return [`${place}${message} ${advice} [${rule}]`, ...expressions].join('\n');
}

export function tally(findings: Located[]): string {
	return ['error', 'warning', 'hint']
		.map((kind) => count(findings.filter(({ severity }) => severity === kind).length, kind))
		.join(', ');
}

export const hasError = (findings: Located[]): boolean =>
	findings.some(({ severity }) => severity === 'error');

export function skippedLines(tools: LocatedTool[]): string[] {
	return tools
		.filter(({ skipped }) => skipped)
		.map(
			({ file, fileLine, name, skipped }) => `${file}:${fileLine}: skipped: ${name}: ${skipped}`,
		);
}
