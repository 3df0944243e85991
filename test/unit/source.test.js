// Rules about the source that ESLint has no rule for.
const path = require('node:path');
const ts = require('typescript');

const ROOT = path.join(__dirname, '../..');
const parse = (file) => ts.createSourceFile(file, ts.sys.readFile(file), ts.ScriptTarget.Latest);
const files = ts.sys
	.readDirectory(ROOT, ['.ts'], undefined, ['core', 'nodes', 'cli', 'credentials'])
	.map(parse);
const nameOf = ({ fileName }) => path.relative(ROOT, fileName);

const declaredName = (statement) =>
	(statement.name ?? statement.declarationList?.declarations[0].name)?.text;
const isType = (statement) =>
	ts.isInterfaceDeclaration(statement) ||
	ts.isTypeAliasDeclaration(statement) ||
	ts.isClassDeclaration(statement);

test('no type name has two meanings', () => {
	const names = files.flatMap(({ statements }) => statements.filter(isType).map(declaredName));
	expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});

test("only the tables of kinds and of roles spell a foreign node's type", () => {
	const TYPE =
		/n8n-nodes-(base|langchain)(?!\/)|mcp-registry|HitlTool|'(tool[A-Z](?!ame|allId|ction|ummary|escription|nputs|arameters)\w+|(agent|mcpClient)Tool|executeWorkflowTrigger|httpRequest)'/;
	expect(files.filter(({ text }) => TYPE.test(text)).map(nameOf)).toEqual([
		'core/workflow/kinds/table.ts',
		'core/workflow/model/roles.ts',
	]);
});
