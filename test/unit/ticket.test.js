const { jobOf, newSecret, ticketOf } = require('../../core');

test.each(['17', '99999999999', '0198c2f4-7b1e-7c3a-9d52-3f6a8b1c2d4e', 'eu.1_aB'])(
	'a ticket takes the execution ID %s',
	(executionId) => {
		const ticket = { executionId, secret: newSecret() };
		expect(ticketOf(jobOf(ticket))).toEqual(ticket);
	},
);

test.each(['17', `.${'0'.repeat(32)}`, '17.abc'])('%s is no ticket', (job) => {
	expect(ticketOf(job)).toBeUndefined();
});
