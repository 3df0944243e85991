// What a call leaves in its execution, once the client has its answer.
import type { IExecuteFunctions } from 'n8n-workflow';

import {
	asObject,
	callRecord,
	flatRecord,
	hasFailedWork,
	recordedValues,
	resultName,
	traitsOf,
	type Envelope,
	type JsonObject,
} from '../../../core';
import { Caller } from '../../shared/call/caller';
import type { Offer, WrittenEnvelope } from '../../shared/call/offer';
import type { AddedRun } from '../../shared/host/patches/server/execution-log';
import { innerOffers } from '../../shared/toolbox/inner-offers';
import { readSettings, type Settings } from '../../shared/toolbox/settings';
import { calledTool, type ServedCall } from './call';

export interface Logged {
	record: JsonObject;
	/** The error with which the execution fails. */
	failure?: string;
	/** Whether the result did not fit in Max Bytes. */
	isCut?: boolean;
	/** The execution log's link to the sub-execution. */
	metadata?: WrittenEnvelope['metadata'];
	/** For the tool's node, if the call left it no run. */
	run?: AddedRun;
}

/** An option that makes n8n store arguments. If its expression fails, they are not stored. */
export function isOn(context: IExecuteFunctions, option: string, unset: boolean): boolean {
	try {
		return new Caller(context, 'call').parameter(option, `options.${option}`, unset) === true;
	} catch {
		return false;
	}
}

export function recordOf(
	context: IExecuteFunctions,
	envelope: Envelope,
	{ milliseconds, user }: Pick<ServedCall, 'milliseconds' | 'user'>,
	values: JsonObject = {},
): JsonObject {
	const record = callRecord(envelope, milliseconds, user);
	return traitsOf(context.getNode()).showsWork
		? flatRecord(record, envelope, values)
		: { ...record, ...values };
}

/** The tool, if the server has it and keeps it from this caller. */
async function withheld(context: IExecuteFunctions, name: string): Promise<Offer | undefined> {
	const { allowed, grants, ...forAll } = readSettings(new Caller(context, 'call'));
	const find = async (settings: Settings): Promise<Offer | undefined> =>
		(await innerOffers(context, settings, { wanted: name })).find((offer) => offer.name === name);
	const offer = (allowed ?? grants) && (await find(forAll));
	return offer && !(await find({ ...forAll, allowed, grants })) ? offer : undefined;
}

/** The envelope as the owner is to see it, which is not always what the client was told. */
async function forOwner(context: IExecuteFunctions, call: ServedCall): Promise<Envelope> {
	const envelope = call.written.envelope as Envelope;
	const tool = calledTool(context, call.name, call.args);
	const meta = { ...envelope.meta, tool };
	// A job's result has the name and the repairs of the call that started the job, which has a record already.
	if (tool === resultName(envelope.meta.tool ?? ''))
		return { ...envelope, meta: { ...meta, repairs: [] } };
	if (envelope.data.code !== 'TOOL_NOT_FOUND' || call.written.origin) return envelope;
	const offer = await withheld(context, tool).catch(() => undefined);
	if (!offer) return envelope;
	const why = offer.lacksClaim ? ' It lacks a claim that a fixed input of the tool needs.' : '';
	const message = `This caller may not use ${tool}.${why}`;
	return { status: 'error', data: { code: 'TOOL_NOT_ALLOWED', message }, meta };
}

export async function logOf(context: IExecuteFunctions, call: ServedCall): Promise<Logged> {
	const { json, secrets, fault, metadata, origin } = call.written;
	const envelope = await forOwner(context, call);
	const values = (): JsonObject => recordedValues(call.args, json, secrets);
	const hasFailed = traitsOf(context.getNode()).showsWork && hasFailedWork(envelope);
	const failure = hasFailed ? `${envelope.meta.tool}: ${String(envelope.data.message)}` : undefined;
	const shown = origin && envelope.status === 'error' ? values() : undefined;
	return {
		record: recordOf(context, envelope, call, isOn(context, 'recordValues', false) ? values() : {}),
		failure: fault ?? failure,
		isCut: json.status === 'success' && 'truncated' in asObject(json.meta),
		metadata,
		run: origin &&
			shown && {
				nodeName: origin.name,
				input: asObject(shown.sent),
				output: asObject(shown.answer),
			},
	};
}
