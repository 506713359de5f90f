// Installs and builds whatever is missing or older than its sources, so that a fresh clone needs one command.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function npm(...args) {
  // Standard output belongs to the command that was asked for.
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) npm('ci', '--include=dev');

const sources = ['apps', 'libs', 'scripts'].flatMap((top) =>
  readdirSync(top, { recursive: true }).map((path) => join(top, path)),
);
const builtAt = changedAt('dist/counterfoil.js');
if (['package.json', ...sources].some((path) => changedAt(path) > builtAt)) npm('run', 'build');
