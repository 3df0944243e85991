// All that the nodes and the command use. The build bundles this module with its libraries.
export type { FieldError } from './arguments/check/faults';
export {
	inputMissedBy,
	inputOfPath,
	inputsLike,
	keepsUndeclared,
	takesObject,
} from './arguments/keys/inputs';
export { declaredInputs } from './arguments/keys/undeclared';
export { withoutQueryCopy } from './arguments/keys/added-keys';
export { Secrets } from './description/sensitive';
export {
	validateArguments,
	type Refused,
	type ValidateOptions,
	type Validation,
} from './arguments/validate';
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
export { triggerFields } from './workflow/trigger';
export { toolCalling } from './catalog/tool-calling';
export { listWorkflowTools } from './catalog/workflow-tools';
export * from './catalog/nothing';
export { search } from './catalog/search';
export { atdfToolName, baseName, resultName } from './workflow/tool-name';
export { offeredNames } from './workflow/kinds';
export { readNode, readWorkflows, rejectBrokenExport } from './workflow/export';
export { runsWorkflow, type Workflow } from './workflow/workflow';
export { decodeText } from './decode';
export { toAtdf, toYaml } from './description/write/convert';
export { advertise, type Advertised } from './description/write/advertise';
export { DescriptionError, NotAtdfError, orError, ToolNotFoundError } from './description/error';
export { nameInBrokenText, safeToolName } from './description/name';
export * from './description/read/form';
export { parseNodeDescription } from './description/read/node-description';
export { parseDescription } from './description/read/parse';
export { renderCompact, renderXml } from './description/write/render';
export type { DeclaredFailure, Tool, When } from './description/tool';
export { answerFrom, type AnswerOptions, type Endings } from './result/to-envelope';
export { checkResponse } from './result/check';
export { outcomesIn } from './result/split';
export { combine, toEnvelope } from './result/combine';
export * from './envelope/envelope';
export * from './envelope/built-in-errors';
export { withDeclaredFailure } from './result/failures/declared';
export { hasError } from './result/failures/shapes';
export { judge, withoutEchoes, type Ending, type Outcome } from './result/judge';
export { formatEnvelope, type ErrorFormat } from './envelope/formats';
export { readEnvelope } from './envelope/read';
export { truncateEnvelope } from './envelope/truncate';
export { writeEnvelope, type WriteOptions } from './envelope/write';
export * from './jobs/errors';
export type { Page } from './envelope/pages';
export * from './jobs/ticket';
export * from './json';
export { exceededLimit } from './limits';
export { allowedNames } from './workflow/allowed-tools';
export * from './toolbox/errors';
export { findTools } from './toolbox/find';
export * from './toolbox/from-zod';
export * from './toolbox/hand-over';
export * from './result/tool-text';
export { count, listSome, show } from './words';
