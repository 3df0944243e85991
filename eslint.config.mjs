import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import globals from 'globals';
import ts from 'typescript-eslint';

const community = n8nCommunityNodesPlugin.configs.recommended;
const base = (name, files, rules = {}) => ({
	files,
	plugins: { 'n8n-nodes-base': nodesBase },
	rules: { ...nodesBase.configs[name].rules, ...rules },
});
const forbidImports = (files, group, message) => ({
	files,
	rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
});

export default ts.config(
	{ ignores: ['dist', 'test-output'] },
	{ linterOptions: { reportUnusedDisableDirectives: 'error' } },
	{
		files: ['**/*.{js,cjs,mjs,ts}'],
		extends: [js.configs.recommended],
		languageOptions: { globals: globals.node },
	},
	{ files: ['test/**'], languageOptions: { globals: globals.jest } },
	{
		files: ['**/*.ts'],
		extends: [ts.configs.strict],
		rules: {
			'@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
		},
	},
	forbidImports(
		['core/**/*.ts'],
		['n8n-*', 'zod', 'node:fs', '**/nodes/**', '**/cli/**'],
		'core has no n8n and no I/O.',
	),
	forbidImports(['{nodes,cli}/**/*.ts'], ['**/core/*'], 'Only the index of core is in the build.'),

	{ ...community, files: ['{nodes,credentials}/**/*.ts', 'package.json'] },
	{ files: ['package.json'], languageOptions: { parser: ts.parser } },
	base('community', ['package.json'], {
		// The package has no author to name until it is published.
		'n8n-nodes-base/community-package-json-author-missing': 'off',
	}),
	base('credentials', ['credentials/*.ts'], {
		// It would spell n8n as "N8n".
		'n8n-nodes-base/cred-class-field-display-name-miscased': 'off',
		// It is for n8n's own credentials, whose documentation is a page name and not a URL.
		'n8n-nodes-base/cred-class-field-documentation-url-miscased': 'off',
	}),
	base('nodes', ['nodes/**/*.ts'], {
		// These two want the literal 'main', which the community plugin forbids.
		'n8n-nodes-base/node-class-description-inputs-wrong-regular-node': 'off',
		'n8n-nodes-base/node-class-description-outputs-wrong': 'off',
	}),
	{
		files: ['package.json'],
		rules: {
			// The package has no author or address to name until it is published.
			'@n8n/community-nodes/valid-author': 'off',
			'@n8n/community-nodes/require-homepage': 'off',
			// `prepare` builds an install from a git URL. It never runs for one from a registry.
			'@n8n/community-nodes/no-forbidden-lifecycle-scripts': 'off',
		},
	},
	{
		files: ['nodes/Atdf{Validate,StandardOutput,ResponseCheck,Toolbox}/*.node.ts'],
		// The Toolbox is a tool already. The others are steps inside one, of which an agent would see one output.
		rules: { '@n8n/community-nodes/node-usable-as-tool': 'off' },
	},
	{
		files: [
			'nodes/AtdfServer/{execute,hand-over,open-requests}.ts',
			'nodes/shared/host/patches/server/limits.ts',
		],
		// The server answers for an execution that is late or cut off by a shutdown, so it needs timers and signals.
		rules: {
			'@n8n/community-nodes/no-restricted-globals': 'off',
			'@n8n/community-nodes/no-restricted-imports': 'off',
		},
	},
	{
		files: ['nodes/AtdfServer/who-may-call.ts'],
		// These want the list to offer IDs from an expression, and its rows are never evaluated.
		rules: {
			'n8n-nodes-base/node-param-display-name-wrong-for-dynamic-multi-options': 'off',
			'n8n-nodes-base/node-param-description-wrong-for-dynamic-multi-options': 'off',
		},
	},
	{
		files: ['credentials/AtdfServer*.credentials.ts', 'nodes/AtdfServer/*.node.ts'],
		// Clients send these secrets to n8n. They belong to no API, so there is none to name them after or test them against.
		rules: {
			'@n8n/community-nodes/credential-test-required': 'off',
			'n8n-nodes-base/cred-class-name-unsuffixed': 'off',
			'n8n-nodes-base/cred-class-field-name-unsuffixed': 'off',
			'n8n-nodes-base/cred-class-field-display-name-missing-api': 'off',
			'n8n-nodes-base/node-class-description-credentials-name-unsuffixed': 'off',
		},
	},
);
