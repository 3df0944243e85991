// The package's public exports. The rest of `core` serves the nodes and the command, and may change.
export {
	checkResponse,
	DescriptionError,
	errorEnvelope,
	formatEnvelope,
	parseDescription,
	readEnvelope,
	successEnvelope,
	toEnvelope,
	ToolNotFoundError,
	truncateEnvelope,
	validateArguments,
	validationError,
} from './index';
export type {
	Envelope,
	ErrorEnvelope,
	ErrorFormat,
	FieldError,
	Meta,
	SuccessEnvelope,
	Tool,
	ValidateOptions,
	Validation,
} from './index';
