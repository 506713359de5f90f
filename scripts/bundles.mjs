// What the build bundles, and how. Packages from the registry stay outside, as dependencies.
import { readFileSync } from 'node:fs';
import { dropUnusedFiles } from './drop-unused-files.mjs';

const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

export const options = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.20',
  format: 'cjs',
  external: Object.keys(dependencies),
  define: { COUNTERFOIL_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

const services = ['command', 'report', 'relay', 'balance-projector', 'price-projector', 'document-projector'];

// V8 would learn from the start-up that some objects live long, and then keep every request that has one.
const noPretenuring = '--no-allocation-site-pretenuring';
// On a machine with memory to spare, V8 would let garbage grow to three times what is in use. A cluster's
// services go without this: their heaps are small, and it would have them collect all the time.
const slowHeapGrowth = '--heap-growing-percent=50';

/** In a banner, because the flags must be set before any package is loaded. */
const withV8Flags = (...flags) => ({
  banner: {
    js: ["'use strict';", ...flags.map((flag) => `require('node:v8').setFlagsFromString('${flag}');`)].join(
      '\n',
    ),
  },
});

/** Every service describes the whole API. That takes the whole contract, so they share it as a bundle of its own. */
const describeApart = {
  name: 'describe-apart',
  setup({ onResolve }) {
    onResolve({ filter: /^@counterfoil\/contract\/describe$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './describe.js', external: true } : undefined,
    );
  },
};

export const bundles = [
  {
    entryPoints: Object.fromEntries(services.map((name) => [`${name}-service`, `apps/${name}/src/main.ts`])),
    plugins: [describeApart, dropUnusedFiles],
    // esbuild does not look this up for the files that a plugin resolves.
    tsconfig: 'tsconfig.json',
    ...withV8Flags(noPretenuring),
  },
  {
    entryPoints: { server: 'apps/server/src/main.ts', program: 'apps/cli/src/program-main.ts' },
    ...withV8Flags(noPretenuring, slowHeapGrowth),
  },
  {
    entryPoints: {
      describe: 'libs/api/contract/src/describe/index.ts',
      ui: 'apps/cli/src/ui/main.ts',
      library: 'apps/cli/src/library.ts',
      'projector-worker': 'apps/server/src/projector-worker.ts',
      'upload-worker': 'apps/command/src/banking/upload-worker.ts',
    },
  },
];
