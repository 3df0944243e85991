// Which fields of its input item a node reads.
const { fieldsReadBy } = require('../../../core');

const read = (parameters) => fieldsReadBy([{ type: 'x', typeVersion: 1, name: 'n', parameters }]);

test.each([
	[{ url: "={{ $fromAI('id') }}/{{ $('Webhook').item.json.id }}" }, []],
	[{ query: '=select $1, $json from t where a = {{ $json.a }}' }, ['a']],
	[{ rows: [{ value: `={{ $json?.a.b + $json["c d"] }}` }] }, ['a', 'c d']],
	[{ text: 'Not an expression: {{ $json }}' }, []],
	[{ jsCode: 'return query.items + $json.a' }, ['a']],
	[{ pythonCode: 'return _query["a"]' }, []],
])('%j reads %j', (parameters, fields) => expect(read(parameters)).toEqual(fields));

test.each([
	{ url: '={{ JSON.stringify($json) }}' },
	{ url: '={{ $json.toJsonString() }}' },
	{ url: '={{ $json[name] }}' },
	{ url: '={{ $input.item.json.a }}' },
	{ url: "={{ $evaluateExpression('x') }}" },
	{ url: '={{ $notKnownYet }}' },
	{ jsCode: 'return items[0].json.a' },
	{ pythonCode: 'return _items[0]' },
])('%j may read anything', (parameters) => expect(read(parameters)).toBeUndefined());
