import type { INodeProperties } from 'n8n-workflow';

import type { Traits } from '../../core';
import { kept } from '../shared/host/patches/kept-parameter';
import { byVersion, optionsWith } from '../shared/tool-properties';
import { rulesForm } from '../shared/toolbox/form';
import { mode, toolboxOptions } from '../shared/toolbox/properties';
import { whoMayCall } from './who-may-call';

const FOR_OAUTH = { show: { authentication: ['oauth'] } };

const serverOptions: INodeProperties[] = [
	{
		displayName: 'Allowed Origins',
		name: 'allowedOrigins',
		type: 'string',
		default: '',
		placeholder: 'e.g. https://app.example.com',
		description:
			"The web pages that may call this server from a browser, separated by commas. n8n's own address is always allowed, and * allows all.",
	},
	{
		displayName: 'Record Values',
		name: 'recordValues',
		type: 'boolean',
		default: false,
		description:
			"Whether to add each call's arguments and answer to the output. Sensitive values are hidden.",
	},
	{
		displayName: 'Roles Claim',
		name: 'rolesClaim',
		type: 'string',
		default: 'roles',
		placeholder: 'e.g. realm_access.roles',
		description:
			"Where an OAuth token has the user's roles. Write a claim inside another with a dot.",
	},
];

const saveToolRuns: INodeProperties = {
	displayName: 'Save Tool Runs',
	name: 'saveToolRuns',
	type: 'boolean',
	default: true,
	description:
		"Whether each call's execution shows the tool's run, with its arguments as they were sent, sensitive ones too",
};

/** The protocol has its own flag for errors, so Flag Errors is left out. */
const optionsOf = (traits: Traits): INodeProperties[] => [
	...toolboxOptions(traits).filter(({ name }) => name !== 'flagErrors'),
	...serverOptions,
	...(traits.showsWork ? [saveToolRuns] : []),
];

export const properties: INodeProperties[] = [
	{
		// n8n shows the URL while it listens only for its Webhook node, and searches tools only in a workflow with an AI node.
		displayName:
			'Copy the test URL from "Webhook URLs" above before you select Execute step. To add a tool, select + under Tools and pick it from the list, because the search there may not find it.',
		name: 'notice',
		type: 'notice',
		default: '',
	},
	{
		displayName: 'Path',
		name: 'path',
		type: 'string',
		default: '',
		required: true,
		placeholder: 'e.g. hotel',
		description: "The last part of the server's URL",
	},
	{
		displayName: 'Authentication',
		name: 'authentication',
		type: 'options',
		noDataExpression: true,
		default: 'token',
		options: [
			{ name: 'Token', value: 'token', description: 'All clients send one secret token' },
			{
				name: 'Keys',
				value: 'keys',
				description: 'Each client has a key of its own, with a name and roles',
			},
			{
				name: 'OAuth',
				value: 'oauth',
				description: 'Each user signs in with your identity provider',
			},
			{ name: 'None', value: 'none', description: 'Anyone who knows the URL can call the tools' },
		],
	},
	...kept({
		displayName: 'Issuer',
		name: 'issuer',
		type: 'string',
		default: '',
		required: true,
		displayOptions: FOR_OAUTH,
		placeholder: 'e.g. https://login.example.com/realms/staff',
		description: 'The HTTPS address of your identity provider, as its tokens give it in "iss"',
	}),
	...kept({
		displayName: 'Audience',
		name: 'audience',
		type: 'string',
		default: '',
		displayOptions: FOR_OAUTH,
		description:
			'What a token for this server has in "aud". Leave it empty for the production URL of this node.',
	}),
	...kept({
		displayName: 'Scopes',
		name: 'scopes',
		type: 'string',
		default: '',
		displayOptions: FOR_OAUTH,
		placeholder: 'e.g. orders.read orders.write',
		description:
			'What clients ask the provider for, separated by spaces. A token needs at least one of them. Many providers refuse a sign-in without a scope.',
	}),
	whoMayCall,
	{
		displayName: 'Instructions',
		name: 'instructions',
		type: 'string',
		typeOptions: { rows: 3 },
		default: '',
		description: 'What a model should know about all the tools, such as which one to call first',
	},
	mode,
	...rulesForm('atdfServer'),
	...byVersion('atdfServer', (traits) => optionsWith(optionsOf(traits), traits)),
];
