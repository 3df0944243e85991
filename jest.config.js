const project = (name, settings = {}) => ({
	displayName: name,
	testMatch: [`<rootDir>/test/${name}/**/*.test.js`],
	// stemmer is an ES module, which jest on Node 20 cannot require.
	transform: { '\\.ts$|stemmer.index\\.js$': '<rootDir>/test/support/transform.js' },
	transformIgnorePatterns: [],
	modulePathIgnorePatterns: ['<rootDir>/scripts/host/n8n-'],
	...settings,
});

const withN8n = {
	globalSetup: '<rootDir>/test/support/start-n8n.js',
	globalTeardown: '<rootDir>/test/support/stop-n8n.js',
};

const withChosenN8n = { ...withN8n, globalSetup: '<rootDir>/test/support/start-host.js' };

module.exports = {
	projects: [
		project('unit'),
		project('nodes'),
		project('e2e', withN8n),
		project('full', withN8n),
		project('hosts', withChosenN8n),
	],
	maxWorkers: 2,
	testSequencer: '<rootDir>/test/support/sequencer.js',
	testTimeout: 300_000,
};
