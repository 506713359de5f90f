// Writes the library's declarations to dist/types. Workspace packages are not published, so their names become paths.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import ts from 'typescript';

const folders = new Map(
  readdirSync('libs').flatMap((group) =>
    readdirSync(`libs/${group}`).map((name) => [name, `libs/${group}/${name}`]),
  ),
);
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
const program = ts.createProgram(['apps/cli/src/library.ts'], {
  ...options,
  ...{ noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true },
  ...{
    rootDir: '.',
    outDir: 'dist/types',
    paths: Object.fromEntries(
      Array.from(folders, ([name, folder]) => [
        `@counterfoil/${name}`,
        [`${process.cwd()}/${folder}/src/index.ts`],
      ]),
    ),
  },
});
const { diagnostics } = program.emit(undefined, (path, text) => {
  const pathTo = (name) => posix.relative(posix.dirname(path), `dist/types/${folders.get(name)}/src/index`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    text.replace(/(['"])@counterfoil\/([\w-]+)\1/g, (_, quote, name) => `${quote}./${pathTo(name)}${quote}`),
  );
});
for (const { messageText } of diagnostics) console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
process.exitCode = diagnostics.length > 0 ? 1 : 0;
