// node test/fuzz/run.mjs [PARSER…] [--seconds N | --inputs N] [--seed N] [--corpus DIR] [--replay FILE]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const folder = mkdtempSync(join(tmpdir(), 'counterfoil-'));
const outfile = join(folder, 'fuzz.js');
try {
  await build({
    entryPoints: ['test/fuzz/main.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
    logLevel: 'warning',
  });
  const env = { ...process.env, NODE_PATH: resolve('node_modules') };
  const { status } = spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], {
    env,
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
} finally {
  rmSync(folder, { recursive: true });
}
