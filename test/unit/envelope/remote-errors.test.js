const { toEnvelope, writeEnvelope } = require('../../../core');

const remote = (...texts) =>
	toEnvelope([{ isError: true, content: texts.map((text) => ({ type: 'text', text })) }]);

test.each([
	'No file /reports/q3.csv; try ?archived=1',
	'See https://example.com/docs?page=2 or /var/data/a.csv.',
	'Use <div> and not <html>.\n\n1. First\n2. Second',
	'Ask for fewer rows. '.repeat(400).trim(),
	'404 - there is no such page. Call list_pages.',
])('the text %# stays whole', (text) => {
	expect(remote(text).data.message).toBe(text);
});

test('several blocks are joined, and JSON keeps all its keys', () => {
	expect(remote('No file.', 'Try list_files.').data.message).toBe('No file.\nTry list_files.');
	const row = { error: 'No file /a/b.csv', nearest: ['/a/c.csv'] };
	expect(remote(JSON.stringify(row)).data).toMatchObject({ message: row.error, details: { row } });
});

test.each([
	'    at read (/srv/a.js:1:2)\n    at main (/srv/b.js:3:4)',
	'\tat com.acme.Files.get(Files.java:42)\n\t... 3 more',
	'goroutine 1 [running]:\nmain.get()\n\t/srv/a.go:3',
	'#0 /srv/a.php(2): f()\n#1 {main}',
])('it loses the stack %j and a credential, and keeps what follows', (stack) => {
	const head = 'No file. '.repeat(600).trim();
	expect(remote(`${head}\n${stack}\nTry /list?api_key=abc123&page=2`).data.message).toBe(
		`${head}\nTry /list?api_key=[hidden]&page=2`,
	);
});

test('only Max Bytes cuts it', () => {
	const envelope = remote('Ask for fewer rows. '.repeat(1500).trim());
	const write = (maxBytes) => writeEnvelope(envelope, { maxBytes, keepsErrorsWhole: true });
	expect(write(45_000).data.message).toBe(envelope.data.message);
	expect(JSON.stringify(write(2000)).length).toBeLessThanOrEqual(2000);
});
