// A job is an execution's ID and a secret. The execution stores a note that only that secret opens, and only
// for the same owner. So IDs, which count up, give nothing away, and neither does the stored note.
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

import { canonical } from '../json';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;
const JOB = /^(\d{1,10})\.([0-9a-f]{32})$/;
/** PostgreSQL fails on a larger ID, where it has to find nothing. */
const LARGEST_ID = 2 ** 31 - 1;

/** What the first call knew and a later one needs. */
export interface JobNote {
	workflowId: string;
	startedAt: number;
	repairs?: string[];
	sensitiveValues: string[];
}

export interface Ticket {
	executionId: string;
	secret: string;
}

const keyOf = (secret: string, owner: unknown): Buffer =>
	createHmac('sha256', secret).update(canonical(owner)).digest();

export const newSecret = (): string => randomBytes(16).toString('hex');
export const jobOf = ({ executionId, secret }: Ticket): string => `${executionId}.${secret}`;

export function ticketOf(job: string): Ticket | undefined {
	const [, executionId, secret] = JOB.exec(job.trim()) ?? [];
	if (!executionId || !secret || Number(executionId) > LARGEST_ID) return undefined;
	return { executionId, secret };
}

export function sealNote(note: JobNote, secret: string, owner: unknown): string {
	const iv = randomBytes(IV_BYTES);
	const cipher = createCipheriv(CIPHER, keyOf(secret, owner), iv);
	const text = Buffer.concat([cipher.update(JSON.stringify(note)), cipher.final()]);
	return Buffer.concat([iv, cipher.getAuthTag(), text]).toString('base64');
}

/** Undefined for another secret, another owner, or an execution that is no job. */
export function openNote(sealed: unknown, secret: string, owner: unknown): JobNote | undefined {
	try {
		const bytes = Buffer.from(sealed as string, 'base64');
		const iv = bytes.subarray(0, IV_BYTES);
		const decipher = createDecipheriv(CIPHER, keyOf(secret, owner), iv, {
			authTagLength: TAG_BYTES,
		});
		decipher.setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
		const text = Buffer.concat([
			decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)),
			decipher.final(),
		]);
		return JSON.parse(text.toString()) as JobNote;
	} catch {
		return undefined;
	}
}
