// Without timings from an earlier run, jest starts the largest files first. The slowest ones are small, because
// their scenes are in test/support, and one of them would then run last while the other worker is idle.
const { default: Sequencer } = require('@jest/test-sequencer');

const SLOWEST =
	/(queue|differential|settings|slow-calls|fixed-inputs|execute-step|git-install)\.test\.js$/;

module.exports = class extends Sequencer {
	sort(tests) {
		return super.sort(tests).sort((a, b) => SLOWEST.test(b.path) - SLOWEST.test(a.path));
	}
};
