// A real OpenID provider on loopback. Clients register themselves, and anyone signs in with any password.
// It runs in a process of its own, because it is an ES module that needs a newer Node than this package.
import Provider from 'oidc-provider';

const port = Number(process.argv[2]);
const scope = 'orders.read orders.write';

new Provider(`http://127.0.0.1:${port}`, {
	scopes: ['openid', 'offline_access', ...scope.split(' ')],
	features: {
		registration: { enabled: true },
		resourceIndicators: {
			getResourceServerInfo: (_context, audience) => ({
				scope,
				audience,
				accessTokenFormat: 'jwt',
				accessTokenTTL: 5,
			}),
		},
	},
	issueRefreshToken: () => true,
	extraTokenClaims: () => ({ realm_access: { roles: ['support'] }, partner: 'acme' }),
}).listen(port, '127.0.0.1', () => process.stdout.write('listening\n'));
