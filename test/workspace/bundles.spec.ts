/** What each program loads, from esbuild's account of the same bundles that the build writes. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { serviceNames } from '../../apps/cli/src/service-names';
import { scratchFolder } from '../support/scratch';

const analyse = `
  import { build } from 'esbuild';
  import { bundles, options } from './scripts/bundles.mjs';
  const built = await Promise.all(bundles.map((bundle) => build({ ...options, ...bundle, write: false, metafile: true })));
  console.log(JSON.stringify(Object.assign({}, ...built.map(({ metafile }) => metafile.outputs))));`;

let outputs;
beforeAll(() => {
  outputs = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', analyse], {
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
    }),
  );
});

/** The source files in a bundle, and the packages that it requires. */
function contentsOf(bundle) {
  const { inputs, imports } = outputs[`dist/${bundle}.js`];
  const files = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return [...files, ...new Set(imports.map(({ path }) => path))];
}
const found = (bundle, pattern) => contentsOf(bundle).filter((name) => pattern.test(name));
const appsIn = (bundle) => new Set(found(bundle, /^apps\//).map((file) => file.split('/')[1]));

const parts = {
  'routes of the API': /[-/]controllers?\.ts$/,
  'PDF code': /^libs\/formats\/printing\/|^pdfkit/,
  'bank readers': /^libs\/formats\/bank-files\//,
  'e-invoice readers': /^libs\/formats\/e-invoices\//,
  "Ledger's and hledger's command lines": /^libs\/plaintext\/dialects\//,
  SQLite: /^better-sqlite3$/,
  PostgreSQL: /^pg$/,
  Kafka: /^kafkajs/,
  NestJS: /^@nestjs\//,
  'the terminal browser': /^terminal-kit$|^apps\/cli\/src\/ui\/|\/ui\/browser\.ts$/,
  'the running of add-ons': /\/add-ons\.ts$/,
};
const unusedByFollowers = [
  'routes of the API',
  'PDF code',
  'bank readers',
  'e-invoice readers',
  "Ledger's and hledger's command lines",
  'SQLite',
];
const ofCommandLine = ['the terminal browser', 'the running of add-ons'];
const leftOut = {
  'balance-projector-service': unusedByFollowers,
  'price-projector-service': unusedByFollowers,
  'document-projector-service': unusedByFollowers,
  'relay-service': unusedByFollowers,
  'command-service': ['PDF code', 'SQLite', ...ofCommandLine],
  'report-service': ['Kafka', 'SQLite', ...ofCommandLine],
  server: ['Kafka', 'PostgreSQL', ...ofCommandLine],
  'projector-worker': ['NestJS', 'Kafka', 'PostgreSQL'],
  'upload-worker': ['NestJS', 'SQLite', 'PostgreSQL', 'Kafka'],
  library: ['NestJS', 'SQLite', 'PostgreSQL', 'Kafka', ...ofCommandLine],
  program: ['NestJS', 'Kafka', 'the terminal browser'],
  ui: ['NestJS', 'SQLite', 'PostgreSQL', 'Kafka'],
};

it.each(serviceNames)('the %s service holds no other app', (name) => {
  expect(appsIn(`${name}-service`)).toEqual(new Set([name]));
});

it('the server and its worker hold every service', () => {
  expect(new Set([...appsIn('server'), ...appsIn('projector-worker')])).toEqual(
    new Set([...serviceNames, 'server']),
  );
});

it.each(Object.entries(leftOut))('%s leaves out %j', (bundle, names) => {
  expect(names.flatMap((name) => found(bundle, parts[name]))).toEqual([]);
});

it.each(Object.keys(parts))('finds %s where that is used', (name) => {
  expect(Object.keys(leftOut).flatMap((bundle) => found(bundle, parts[name]))).not.toEqual([]);
});

it('drops an unused file, but initialises one that is both re-exported and loaded lazily', () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'libs'));
  const files = {
    'libs/shared.js': 'export const rates = new Map([[1, 2]]);',
    'libs/unused.js': "export const unused = console.log('unused');",
    'libs/index.js': "export * from './shared.js'; export * from './unused.js';",
    'libs/lazy.js': "import { rates } from './shared.js'; export const size = rates.size;",
    'main.js':
      "import { rates } from './libs/index.js'; console.log(rates.get(1)); export const load = () => import('./libs/lazy.js');",
    'build.mjs': `
      import { build } from ${JSON.stringify(require.resolve('esbuild'))};
      import { dropUnusedFiles } from ${JSON.stringify(resolve('scripts/drop-unused-files.mjs'))};
      await build({ entryPoints: ['main.js'], bundle: true, outfile: 'out.js', plugins: [dropUnusedFiles] });
      await import('./out.js');`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  expect(execFileSync(process.execPath, ['build.mjs'], { cwd, encoding: 'utf8' })).toBe('2\n');
});
