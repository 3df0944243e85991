// Some APIs always send an `error` key, and say in it that all went well.
import { isObject, type JsonObject } from '../../json';
import { isFilled } from './status-keys';

const ALL_IS_WELL =
	/^(0|200|false|null|nil|none|n\/a|ok(ay)?|success(ful)?|no[ _-]?errors?)[.!]?$/i;
/** Keys such as `log_id` that such an object has in every response. */
const TRACING_KEY = /(^id|_id|Id|ID|timestamp)$/;

const saysAllIsWell = (value: unknown): boolean =>
	typeof value !== 'object' && ALL_IS_WELL.test(String(value).trim());

/**
 * Whether an item's `error` denies that there was one, as `"none"` and `{ code: 0, message: "" }` do.
 * One that is only blank counts so beside other keys: alone, it is a failure that lost its text.
 */
export function deniesError(item: JsonObject): boolean {
	const { error } = item;
	if (!isObject(error)) return saysAllIsWell(error);
	const filled = Object.entries(error).filter(([, value]) => isFilled(value));
	if (filled.length === 0) return Object.keys(item).length > 1;
	const said = filled.filter(([key]) => !TRACING_KEY.test(key));
	return said.length > 0 && said.every(([, value]) => saysAllIsWell(value));
}
