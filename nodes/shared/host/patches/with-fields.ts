/** The same context with some of its fields replaced. The original stays as it is. */
export function withFields<Context extends object>(context: Context, fields: object): Context {
	return Object.create(context, Object.getOwnPropertyDescriptors(fields)) as Context;
}
