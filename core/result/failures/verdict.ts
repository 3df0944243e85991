import type { Envelope } from '../../envelope/envelope';
import type { ReadEnvelope } from '../../envelope/read';

/** What one item is: an envelope, a failure, or plain data. */
export type Verdict =
	| { envelope: Envelope; read?: ReadEnvelope; body?: unknown }
	| { envelope?: undefined; data: unknown; body?: undefined };
