// All that the nodes and the command use. The build bundles this module with its libraries.
export type { FieldError } from './arguments/check/faults';
export { withoutQueryCopy } from './arguments/keys/added-keys';
export {
	inputMissedBy,
	inputOfPath,
	inputsLike,
	keepsUndeclared,
	takesObject,
} from './arguments/keys/inputs';
export { declaredInputs } from './arguments/keys/undeclared';
export type { Refused } from './arguments/messages/refusal';
export { validateArguments, type ValidateOptions, type Validation } from './arguments/validate';
export { audit, ranked, type AuditFinding } from './catalog/audit';
export {
	convert,
	convertAll,
	convertible,
	convertListed,
	defaultTarget,
	TARGETS,
	type Converted,
	type Target,
} from './catalog/convert';
export { toolAsCalled } from './catalog/convert/draft';
export { changesByTool, diff } from './catalog/diff';
export { lint, lintListed, lintTool } from './catalog/lint';
export { formMistakes } from './catalog/lint/form-mistakes';
export {
	contentsToAudit,
	contentsToLint,
	listTools,
	readContents,
	type Contents,
} from './catalog/list';
export { describeListed, type Listed } from './catalog/listed';
export * from './catalog/nothing';
export { toolCalling } from './catalog/tool-calling';
export { listWorkflowTools } from './catalog/workflow-tools';
export { decodeText } from './decode';
export { DescriptionError, NotAtdfError, orError, ToolNotFoundError } from './description/error';
export { nameInBrokenText, safeToolName } from './description/name';
export * from './description/read/form';
export { parseNodeDescription } from './description/read/node-description';
export { parseDescription } from './description/read/parse';
export { Secrets } from './description/sensitive';
export type { DeclaredFailure, Tool, When } from './description/tool';
export { advertise, type Advertised } from './description/write/advertise';
export { toAtdf } from './description/write/convert';
export { renderCompact, renderXml } from './description/write/render';
export { toYaml } from './description/write/yaml';
export * from './envelope/built-in-errors';
export * from './envelope/envelope';
export { formatEnvelope, type ErrorFormat } from './envelope/formats';
export type { Page } from './envelope/pages';
export { readEnvelope } from './envelope/read';
export { truncateEnvelope } from './envelope/truncate';
export { writeEnvelope, type WriteOptions } from './envelope/write';
export * from './jobs/errors';
export * from './jobs/ticket';
export * from './json';
export { exceededLimit } from './limits';
export { checkResponse } from './result/check';
export { combine, toEnvelope } from './result/combine';
export { withDeclaredFailure } from './result/failures/declared';
export { hasError } from './result/failures/shapes';
export type { Verdict } from './result/failures/verdict';
export { judge, withoutEchoes, type ResultItem } from './result/judge';
export { verdictsIn } from './result/split';
export { envelopeOfResult, type ResultItems, type ResultOptions } from './result/to-envelope';
export * from './result/tool-text';
export { search } from './search';
export { STRICT_DEFAULTS } from './toolbox/defaults';
export * from './toolbox/errors';
export * from './toolbox/from-zod';
export * from './toolbox/hand-over';
export { count, listSome, show } from './words';
export { allowedNames } from './workflow/allowed-tools';
export { runsWorkflow } from './workflow/called-workflow';
export { triggerFields } from './workflow/inputs/trigger';
export { definitionNames, isKind, kindOf, offeredNames, whyItCannotWait } from './workflow/kinds';
export type { WayToRun } from './workflow/kinds/kind';
export { namesOnServer, prefixOf } from './workflow/kinds/remote-server';
export { readWorkflows, rejectBrokenExport } from './workflow/model/export';
export { hasRole, SUB_WORKFLOW_TRIGGER } from './workflow/model/roles';
export { atdfToolName, baseName, resultName } from './workflow/model/tool-name';
export type { Workflow } from './workflow/model/workflow';
export { isToolbox } from './workflow/wiring';
