import type { ToolContext } from './host/read/internals';

export function hasExpression(value: unknown): boolean {
	if (typeof value === 'string') return value.startsWith('=');
	return typeof value === 'object' && value !== null && Object.values(value).some(hasExpression);
}

export function rawParameter(context: ToolContext, name: string, fallback: unknown): unknown {
	return context.getNodeParameter(name, 0, fallback, { rawExpressions: true });
}

/**
 * Reads a parameter for any item. n8n's expression machinery is skipped where there is no expression,
 * which is most of the time on 100,000 items or 1,000 tools.
 */
export function perItem<T>(context: ToolContext, name: string, fallback: T): (index: number) => T {
	const raw = rawParameter(context, name, fallback);
	return hasExpression(raw)
		? (index) => context.getNodeParameter(name, index, fallback) as T
		: () => raw as T;
}
