// The nodes that are not tools but that this package has to recognise: triggers, agents and the steps
// of a sub-workflow. Tool nodes are in `../kinds/table.ts`.

/** Matches these types of n8n's base package. `names` is a regular expression, such as `if|switch`. */
export const base = (names: string): RegExp => new RegExp(`^n8n-nodes-base\\.(${names})$`);

/** The same for n8n's AI package, which old exports name without its scope. */
export const ai = (names: string): RegExp =>
	new RegExp(`^(@n8n/)?n8n-nodes-langchain\\.(${names})$`);

/** The same for this package. n8n calls it CUSTOM when it is loaded from the folder of custom nodes. */
export const own = (names: string): RegExp =>
	new RegExp(`^((@[^/]+/)?n8n-nodes-atdf|CUSTOM)\\.(${names})$`);

export const AI_PACKAGE = '@n8n/n8n-nodes-langchain';
export const SUB_WORKFLOW_TRIGGER = 'n8n-nodes-base.executeWorkflowTrigger';

/** The nodes that the Catalog writes for the plain pattern. */
export const PLAIN_TYPES = {
	tool: '@n8n/n8n-nodes-langchain.toolWorkflow',
	trigger: SUB_WORKFLOW_TRIGGER,
	noOp: 'n8n-nodes-base.noOp',
	validate: 'n8n-nodes-atdf.atdfValidate',
	standardOutput: 'n8n-nodes-atdf.atdfStandardOutput',
};

const ROLES = {
	note: [base('stickyNote')],
	subWorkflowTrigger: [base('executeWorkflowTrigger')],
	oldStart: [base('start')],
	manualTrigger: [base('manualTrigger')],
	anyTrigger: [/Trigger$/, base('webhook')],
	mcpTrigger: [ai('mcpTrigger')],
	atdfServer: [own('atdfServer')],
	mcpServer: [ai('mcpTrigger'), own('atdfServer')],
	agent: [ai('agent')],
	// The nodes and chat models through which a tool's schema reaches a vendor with a dialect of its own.
	vertex: [ai('lmChatGoogleVertex')],
	geminiNode: [ai('googleGemini(Tool)?')],
	gemini: [ai('lmChatGoogleGemini')],
	openAiNode: [ai('openAi')],
	anthropic: [ai('anthropic(Tool)?|lmChatAnthropic|lmChatAwsBedrock')],
	atdf: [own('atdf\\w+')],
	validate: [own('atdfValidate')],
	standardOutput: [own('atdfStandardOutput')],
	hasValidAndInvalid: [own('atdfValidate|atdfResponseCheck')],
	postgres: [base('postgres(Tool)?')],
	if: [base('if')],
	switch: [base('switch')],
	loop: [base('splitInBatches')],
	stopAndError: [base('stopAndError')],
	/** It sends each item to one of its outputs. */
	chooses: [base('if|switch'), own('atdfValidate')],
	/** It never makes several items of one. */
	keepsOneItem: [base('if|switch|executeWorkflowTrigger|set|noOp|filter'), own('atdfValidate')],
	/** It changes nothing, but may leave no item. */
	mayLeaveNothing: [base('filter|splitOut|rssFeedRead')],
	/** It waits for all branches, or its last run covers them all. */
	gathers: [base('merge|splitInBatches'), own('atdfStandardOutput')],
	/** It uses the network, also when it has no credential. */
	usesNetwork: [base('httpRequest|graphql|ftp|ssh|rssFeedRead'), ai('mcpClient')],
	http: [base('httpRequest(Tool)?'), ai('toolHttpRequest')],
	graphQl: [base('graphql(Tool)?')],
	executeWorkflow: [base('executeWorkflow')],
	/** It changes nothing outside the execution, however it is set up. */
	changesNothing: [
		/Trigger$/,
		base('webhook|start|noOp|wait|stopAndError|executionData'),
		base('if|switch|filter|merge|splitInBatches|compareDatasets'),
		base('set|renameKeys|aggregate|limit|splitOut|summarize'),
		base('html|htmlExtract|markdown|xml|convertToFile|extractFromFile'),
		base('(compression|crypto|dateTime|rssFeedRead)(Tool)?'),
		own('atdf(Validate|StandardOutput|ResponseCheck)'),
	],
	/** It changes nothing unless it is set to run code, or to remember items between executions. */
	arrangesItems: [base('sort|removeDuplicates')],
	/** Its operation `read` gets data. In Rocket.Chat, for example, that operation marks as read. */
	readGetsData: [base('(airtable|googleSheets|jinaAi|readWriteFile|stackby)(Tool)?')],
};

export type Role = keyof typeof ROLES;

export const hasRole = ({ type }: { type: string }, role: Role): boolean =>
	ROLES[role].some((pattern) => pattern.test(type));

export const shortType = ({ type }: { type: string }): string => type.replace(/.*\./, '');
