// An agent gets a job as "<execution ID>.<secret>". The execution stores an encrypted note, which
// opens only with that secret and for the same owner (the tool and its fixed inputs). So guessing
// an execution ID gives no access to a job, and the stored note reveals nothing.
import { createCipheriv, createDecipheriv, createHmac, randomBytes } from 'node:crypto';

import { canonical } from '../json';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;
const JOB = /^(\S{1,100})\.([0-9a-f]{32})$/;

/** What the call that starts a job stores for the later calls that fetch its result. */
export interface JobNote {
	workflowId: string;
	startedAt: number;
	/** The ID of the caller, if that had signed in. Only the same user may read the job. */
	user?: string;
	repairs?: string[];
	sensitiveValues: string[];
}

interface Ticket {
	executionId: string;
	secret: string;
}

const keyOf = (secret: string, owner: unknown): Buffer =>
	createHmac('sha256', secret).update(canonical(owner)).digest();

export const newSecret = (): string => randomBytes(16).toString('hex');
export const jobOf = ({ executionId, secret }: Ticket): string => `${executionId}.${secret}`;

export function ticketOf(job: string): Ticket | undefined {
	const [, executionId, secret] = JOB.exec(job.trim()) ?? [];
	return executionId && secret ? { executionId, secret } : undefined;
}

/** Encrypts a note, so that `openNote` can read it only with the same secret and owner. */
export function sealNote(note: JobNote, secret: string, owner: unknown): string {
	const iv = randomBytes(IV_BYTES);
	const cipher = createCipheriv(CIPHER, keyOf(secret, owner), iv);
	const text = Buffer.concat([cipher.update(JSON.stringify(note)), cipher.final()]);
	return Buffer.concat([iv, cipher.getAuthTag(), text]).toString('base64');
}

/** Decrypts a note. Returns undefined if the secret or owner differs, or if `sealed` is not a note. */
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
