import { keysOf, type Fault, type Place } from '../check/faults';

const holderOf = ({ parent = {} }: Place): string => JSON.stringify(keysOf(parent));

/**
 * Adds an object's undeclared keys ("strangers") to the fault of its first missing input. A model
 * that sent `text` instead of `content` then learns that `text` is not an input.
 */
export function withStrangers(faults: Fault[], strangers: Place[]): Fault[] {
	const told = new Set<string>();
	return faults.map((fault) => {
		const holder = holderOf(fault.at);
		if (fault.kind !== 'missing' || told.has(holder)) return fault;
		told.add(holder);
		const keys = strangers
			.filter((place) => holderOf(place) === holder)
			.map(({ key }) => String(key));
		return { ...fault, strangers: [...new Set(keys)] };
	});
}
