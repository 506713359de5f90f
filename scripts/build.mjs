// Bundles the workspace's own code into dist/. Packages from the registry stay outside, as dependencies.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildDashboard } from '../apps/dashboard/build.mjs';
import { buildReports } from './build-reports.mjs';
import generateSchemas from './generate.mjs';

const { version, dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const options = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20.20',
  format: 'cjs',
  external: Object.keys(dependencies),
  define: { COUNTERFOIL_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

generateSchemas();
rmSync('dist', { recursive: true, force: true });
await build({
  ...options,
  entryPoints: {
    program: 'apps/cli/src/program-main.ts',
    library: 'apps/cli/src/library.ts',
    'projector-worker': 'apps/cli/src/projector-worker.ts',
  },
});
await buildReports(options);
await buildDashboard();
// Last, because its date tells that the build is whole.
await build({ ...options, entryPoints: { counterfoil: 'apps/cli/src/main.ts' } });
