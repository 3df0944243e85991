const { setTimeout: sleep } = require('node:timers/promises');
const { cacheOf, loadOnce } = require('../../core');

test('calls share one load, until it has failed', async () => {
	const cache = cacheOf(10);
	const load = jest.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('up');
	const ask = () => loadOnce(cache, 'key', load).catch(({ message }) => message);
	expect(await Promise.all([ask(), ask()])).toEqual(['down', 'down']);
	expect([await ask(), await ask()]).toEqual(['up', 'up']);
	expect(load).toHaveBeenCalledTimes(2);
});

test('an entry is loaded again once its time is up', async () => {
	const cache = cacheOf(10, 5);
	await loadOnce(cache, 'key', async () => 'old');
	await sleep(30);
	expect(await loadOnce(cache, 'key', async () => 'new')).toBe('new');
});
