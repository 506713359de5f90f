/** A lint rule that matches no file, or lacks Nx's project graph, passes in silence. This shows that each can fail. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/scratch';

const importing = (name) => `export * from '${name}';`;
const library = (name) => importing(`@counterfoil/${name}`);
const wrongLayer = /can only depend on libs tagged/;
const wrongPackage = /is not allowed to import/;
const anApp = /Imports of apps are forbidden/;
const circle = /Circular dependency/;
const noIo = /Pure libraries do no I\/O/;

// Nx reports a circle before anything else, so the other cases import what does not depend on the importer.
const refused = [
  ['libs/core/calendar', library('sqlite'), wrongLayer],
  ['libs/accounting/tax', library('sqlite'), wrongLayer],
  ['libs/accounting/audit', library('files'), wrongLayer],
  ['libs/plaintext/dialects', library('client'), wrongLayer],
  ['libs/formats/printing', library('client'), wrongLayer],
  ['libs/api/client', library('sqlite'), wrongLayer],
  ['apps/dashboard', library('event-store/sqlite'), wrongLayer],
  ['apps/dashboard', library('printing'), wrongLayer],
  ['libs/formats/printing', library('price-projector'), anApp],
  ['apps/report', library('command'), anApp],
  ['libs/core/text', library('money'), circle],
  ['libs/core/money', importing('../../text/src/index'), /cannot be imported by a relative/],
  ['libs/core/money', importing('@nestjs/common'), wrongPackage],
  ['libs/accounting/ledger', importing('pg'), wrongPackage],
  ['libs/plaintext/journal', importing('pdfkit'), wrongPackage],
  ['libs/formats/files', importing('pg'), wrongPackage],
  ['libs/core/money', importing('node:fs'), noIo],
  ['libs/formats/files', importing('node:http'), noIo],
  ['libs/plaintext/journal', importing('fs'), /restricted from being used/],
  ['libs/accounting/ledger', 'export const at = new Date();', /told the time/],
  ['libs/accounting/ledger', 'export const at = Date.now();', /'Date.now' is restricted/],
  ['libs/accounting/ledger', 'export const id = Math.random();', /'Math.random' is restricted/],
  ['libs/plaintext/dialects', 'export const { env } = process;', /Unexpected use of 'process'/],
];
const allowed = [
  ['libs/accounting/reports', library('journal')],
  ['libs/plaintext/journal', library('ledger')],
  ['libs/platform/sqlite', importing('node:fs')],
  ['apps/dashboard', library('client')],
  ['apps/server', library('command')],
  ['apps/cli', library('server')],
];

let affected;
let messagesFor;

beforeAll(() => {
  // This also writes the project graph.
  const question = ['show', 'projects', '--json', '--affected', '--files=libs/formats/printing/src/index.ts'];
  affected = JSON.parse(execFileSync('node_modules/.bin/nx', question, { encoding: 'utf8' }));

  const snippets = [...refused, ...allowed];
  const input = JSON.stringify(snippets.map(([project, source]) => [`${project}/src/snippet.ts`, source]));
  const messages = JSON.parse(
    execFileSync(process.execPath, ['test/workspace/lint-snippets.mjs'], {
      input,
      encoding: 'utf8',
      stdio: 'pipe',
    }),
  );
  messagesFor = (project, source) =>
    messages[snippets.findIndex(([at, text]) => at === project && text === source)];
});

it.each(refused)('%s may not say %s', (project, source, reason) => {
  expect(messagesFor(project, source)).toMatch(reason);
});

it.each(allowed)('%s may say %s', (project, source) => {
  expect(messagesFor(project, source)).toBe('');
});

it('a change to a library affects its dependants and the suites, but not what it imports', () => {
  expect(affected).toEqual(
    expect.arrayContaining(['@counterfoil/printing', '@counterfoil/report', 'test-api', 'test-cluster']),
  );
  expect(affected).not.toContain('@counterfoil/money');
});

it.each([
  ['a value', "import { a } from './a';", 1],
  ['a type', "import type { A } from './a';", 1],
  ['an export', "export * from './a';", 1],
  ['nothing', '', 0],
])('files in a circle that is closed by %s', (_, closing, exitCode) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'a.ts'), "import { b } from './b';\nexport const a = b;\nexport type A = 1;");
  writeFileSync(join(folder, 'b.tsx'), `${closing}\nexport const b = 1;`);
  const { status, stdout } = spawnSync('node_modules/.bin/oxlint', ['-c', '.oxlintrc.json', folder], {
    encoding: 'utf8',
  });
  expect([status, stdout.includes('no-cycle')]).toEqual([exitCode, exitCode === 1]);
});
