// Builds dist/reports.js for a quick start: it loads a package or a part of Node only when it first uses it, and
// V8's compiled code lies beside it. apps/cli/src/main.ts loads both.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { devNull } from 'node:os';
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const filename = resolve('dist/reports.js');
const load = createRequire(filename);
const alwaysLoaded = ['node:fs', 'node:path', 'node:events'];

/** Stands in for each import from outside the workspace, with a getter for each of its exports. */
const loadOnFirstUse = {
  name: 'load-on-first-use',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind === 'entry-point' || path.startsWith('@counterfoil/')) return undefined;
      const isDeferred = kind === 'import-statement' && !alwaysLoaded.includes(path);
      return isDeferred ? { path, namespace: 'deferred' } : { path, external: true };
    });
    onLoad({ filter: /./, namespace: 'deferred' }, ({ path }) => {
      const exported = load(path);
      const loaded = `(loaded ??= require(${JSON.stringify(path)}))`;
      const getters = Object.keys(exported)
        .filter((name) => /^\w+$/.test(name) && !['default', '__esModule'].includes(name))
        .map((name) => `get ${name}() { return ${loaded}.${name} }`);
      getters.push(`get default() { return ${loaded}${exported.__esModule ? '.default' : ''} }`);
      return { contents: `let loaded; module.exports = { __esModule: true, ${getters.join()} }` };
    });
  },
};

export async function buildReports(options) {
  await build({
    ...options,
    entryPoints: { reports: 'apps/cli/src/reports-main.ts' },
    plugins: [loadOnFirstUse],
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require) { "use strict"; const module = {};' },
    footer: { js: 'return module.exports; })' },
  });
  await writeCompiledCode();
}

/** V8 compiles a function when it is first called, so the usual reports are run first. */
async function writeCompiledCode() {
  const script = new Script(readFileSync(filename, 'utf8'), { filename });
  const reports = script.runInThisContext()(load);
  const run = (args) => reports.run(args, resolve('dist'));
  const files = ['-f', 'scripts/warm-up.journal', '-o', devNull];
  for (const command of ['bal', 'reg', 'print']) {
    await run(['ledger', command, '--args-only', ...files]);
    await run(['hledger', command, ...files]);
  }
  await run(['bal', '--init-file', devNull, ...files, 'Assets']);
  writeFileSync(`dist/reports.${process.arch}-${process.versions.v8}.cache`, script.createCachedData());
}
