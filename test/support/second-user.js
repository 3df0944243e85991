const { unique } = require('./n8n');

/** A client for a new user who is no owner, so that n8n checks the credentials of their workflows. */
async function newMember(owner) {
	const [{ user }] = await owner.rest('POST', '/invitations', [
		{ email: `${unique('member')}@example.com`, role: 'global:member' },
	]);
	const token = new URL(user.inviteAcceptUrl).searchParams.get('token');
	const accepted = await fetch(`${owner.url}/rest/invitations/accept`, {
		method: 'POST',
		headers: { 'content-type': 'application/json' },
		body: JSON.stringify({
			token,
			firstName: 'Other',
			lastName: 'Member',
			password: 'Member-1-test',
		}),
	});
	const cookie = accepted.headers.get('set-cookie').split(';')[0];
	return new owner.constructor({ url: owner.url, cookie });
}

module.exports = { newMember };
