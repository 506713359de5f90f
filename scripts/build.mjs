// Bundles the workspace's own code into dist/.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { buildDashboard } from '../apps/dashboard/build.mjs';
import { buildReports } from './build-reports.mjs';
import { bundles, options } from './bundles.mjs';
import generateSchemas from './generate.mjs';

generateSchemas();
rmSync('dist', { recursive: true, force: true });
await Promise.all(bundles.map((bundle) => build({ ...options, ...bundle })));
await buildReports(options);
await buildDashboard();
// Last, because its date tells that the build is whole.
await build({ ...options, entryPoints: { counterfoil: 'apps/cli/src/main.ts' } });
