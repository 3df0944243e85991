// Runs slow calls as jobs: the tool starts one, and a second tool fetches its result. A job's only state is
// the execution that n8n stores.
import type { RelatedExecution } from 'n8n-workflow';

import {
	annotationsOf,
	asObject,
	asText,
	jobLost,
	jobNotFound,
	jobNotSaved,
	jobOf,
	jobUnreadable,
	jobWaiting,
	newSecret,
	openNote,
	parseDescription,
	resultName,
	sealNote,
	Secrets,
	ticketOf,
	type JobNote,
} from '../../core';
import type { Offer } from '../shared/call/offer';
import { envelopeFor, offerOf, type Result, type Runner } from '../shared/call/pipeline';
import { asIfAwaited, threw } from '../shared/call/sub-workflow-result';
import { asParent, executeSubWorkflow, jobNoteIn } from '../shared/host/patches/sub-workflow';
import { trustedItem } from '../shared/host/patches/trusted-items';
import { internals, unsupported, type ToolContext } from '../shared/host/read/internals';
import {
	credentialsUser,
	findExecution,
	lastActivity,
	watchExecution,
	type Stored,
} from '../shared/host/read/executions/stored-execution';
import { inTries } from './run';
import type { WorkflowSetup } from './setup';

/** Under the 60 seconds after which most clients give up. */
const SECONDS_TO_ANSWER = 45;
const SECONDS_TO_ASK = 10;
const MINUTES_TO_GIVE_UP = 60;

const RESULT_TOOL = `
inputs:
  - { name: job, type: string, minLength: 1, description: As the earlier answer gave it. }
  - { name: offset, type: integer, minimum: 0, default: 0, description: The next_offset of a list that was cut. }`;

/** A job is good for this tool of this server, and for a caller with the same fixed inputs. */
function ownerOf(context: ToolContext, { name, fixedInputs = {} }: WorkflowSetup): unknown {
	return [context.getWorkflow().id, context.getNode().id, name, fixedInputs];
}

/** The user who signed in to the MCP server, or else the one whose own credentials n8n is using. */
function userOf(context: ToolContext): string | undefined {
	const { json, source } = trustedItem(context);
	const signedIn = source ? undefined : asText(asObject(json.user).id);
	return signedIn ?? credentialsUser(internals(context).runExecutionData);
}

/** A stored execution is read without n8n's redaction, which would hide one user's data from the others. */
function mayRead(context: ToolContext, note: JobNote, { data }: Stored): boolean {
	const user = note.user ?? credentialsUser(data);
	return user === undefined || user === userOf(context);
}

interface Seen {
	job: string;
	note: JobNote;
	subExecution: RelatedExecution;
	isAsked: boolean;
}

async function resultOf(
	context: ToolContext,
	{ name, options }: WorkflowSetup,
	{ state, data }: Stored,
	seen: Seen,
): Promise<Result> {
	const { job, note, subExecution, isAsked } = seen;
	if (state === 'gone') return { subExecution, failure: isAsked ? jobNotFound() : jobNotSaved() };
	if (state === 'ended' && data) return await asIfAwaited(context, data, subExecution);
	// An execution that was lost with its process looks like a running one for ever.
	const minutes = options.giveUpAfter || MINUTES_TO_GIVE_UP;
	const isLost =
		Date.now() - Math.max(note.startedAt, data ? lastActivity(data) : 0) > minutes * 60_000;
	if (isLost) return { subExecution, failure: jobLost(minutes) };
	const isPaused = state === 'paused';
	return {
		subExecution,
		failure: jobWaiting({ job, resultTool: resultName(name), isPaused, isAsked }),
	};
}

function starting(context: ToolContext, setup: WorkflowSetup): Runner {
	const { workflowId } = setup;
	return inTries(context, setup, async ({ input, secrets, repairs, until }): Promise<Result> => {
		const secret = newSecret();
		const note = {
			workflowId,
			startedAt: Date.now(),
			user: userOf(context),
			repairs,
			sensitiveValues: secrets.values(),
		};
		const atdfJob = sealNote(note, secret, ownerOf(context, setup));
		const parent = { ...asParent(context), atdfJob };
		let executionId: string;
		try {
			({ executionId } = await executeSubWorkflow(context, workflowId, input, parent));
		} catch (error) {
			return threw(error, workflowId);
		}
		const job = jobOf({ executionId, secret });
		// The work has started, so the caller must get its job even when the database does not answer.
		const stored = await watchExecution(context, executionId, ['running'], until).catch(
			(): Stored => ({ state: 'running' }),
		);
		if (stored.data && stored.state !== 'ended' && jobNoteIn(stored.data) !== atdfJob)
			throw unsupported('a tool the note that it keeps with a job', true);
		const subExecution = { executionId, workflowId };
		const result = await resultOf(context, setup, stored, {
			job,
			note,
			subExecution,
			isAsked: false,
		});
		return { ...result, page: { job, offset: 0 } };
	});
}

function asking(context: ToolContext, setup: WorkflowSetup): Runner {
	const ask: Runner = async ({ input, until, host }) => {
		const job = String(input.job).trim();
		const ticket = ticketOf(job);
		let stored = ticket && (await findExecution(context, ticket.executionId));
		const note =
			ticket && openNote(jobNoteIn(stored?.data), ticket.secret, ownerOf(context, setup));
		if (!ticket || !stored || !note || !mayRead(context, note, stored))
			return { failure: jobNotFound() };

		const { executionId } = ticket;
		if (stored.state !== 'ended')
			stored = await watchExecution(context, executionId, ['running', 'paused'], until);
		const subExecution = { executionId, workflowId: note.workflowId };
		const result = await resultOf(context, setup, stored, {
			job,
			note,
			subExecution,
			isAsked: true,
		});
		const secrets = Secrets.of(setup.tool, note.sensitiveValues);
		const page = { job, offset: Number(input.offset) };
		const checked = { secrets, repairs: note.repairs, host };
		return await envelopeFor(context, setup, { ...result, page }, checked);
	};
	return async (request) => await ask(request).catch(() => ({ failure: jobUnreadable() }));
}

export function jobOffers(context: ToolContext, setup: WorkflowSetup): [Offer, Offer] {
	const { name, options } = setup;
	const { errorFormat, flagErrors } = options;
	const timeout = (options.timeout ?? SECONDS_TO_ANSWER) || MINUTES_TO_GIVE_UP * 60;
	const description = `description: Gets the result of a ${name} call that answered with a job. It never runs anything again.`;
	const result = {
		name: resultName(name),
		options: { errorFormat, flagErrors, timeout: Math.min(timeout, SECONDS_TO_ASK) },
		keepsTime: true,
		tool: parseDescription(description + RESULT_TOOL),
	};
	const timed = { ...setup, options: { ...options, timeout }, keepsTime: true };
	return [
		offerOf(context, timed, starting(context, setup)),
		{
			...offerOf(context, result, asking(context, setup)),
			annotations: () => annotationsOf('reads'),
			goesWith: name,
		},
	];
}
