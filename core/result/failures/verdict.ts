import type { Envelope } from '../../envelope/envelope';
import type { ReadEnvelope } from '../../envelope/read';

/**
 * What one item of a result means: an `envelope` if it is a failure or already was an envelope, and
 * otherwise plain `data`.
 */
export type Verdict =
	| { envelope: Envelope; read?: ReadEnvelope; body?: unknown }
	| { envelope?: undefined; data: unknown; body?: undefined };
