// A listing of the public API. After a deliberate change, run: npm run test:package -- api -u
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const ENTRIES = ['', '/formula', '/io', '/plot', '/quantum', '/parallel', '/bullmq'];

test('the public API is as listed', async () => {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const program = ts.createProgram(fileNames, {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
  });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });

  /** The statements of a source file's declaration file that declare this name. */
  function declarationsOf(source, name) {
    let text;
    program.emit(source, (_, output) => (text = output));
    const file = ts.createSourceFile('api.d.ts', text, ts.ScriptTarget.Latest);
    return file.statements
      .filter((statement) => statement.name?.text === name)
      .map((statement) =>
        printer
          .printNode(ts.EmitHint.Unspecified, statement, file)
          .replace(/^ +private .*\n/gm, ''),
      );
  }

  const undocumented = [];
  const listing = ENTRIES.flatMap((entry) => {
    const module = checker.getSymbolAtLocation(
      program.getSourceFile(join(ROOT, `src${entry}/index.ts`)),
    );
    const symbols = checker
      .getExportsOfModule(module)
      .map((symbol) => checker.getAliasedSymbol(symbol));
    undocumented.push(
      ...symbols
        .filter((symbol) => symbol.getDocumentationComment(checker).length === 0)
        .map(({ name }) => name),
    );
    symbols.sort((a, b) => (a.name < b.name ? -1 : 1));
    return [
      `// orthoframe${entry}`,
      ...symbols.flatMap(({ name, declarations }) =>
        declarationsOf(declarations[0].getSourceFile(), name),
      ),
    ];
  });
  expect(undocumented).toEqual([]);
  await expect(`${listing.join('\n')}\n`).toMatchFileSnapshot('api.txt');
});
