import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const typesEntryOf = (folder: string): string =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).types;

/** What `import * from 'counterfoil'` gives at run time, as `name type`, for the built package in a folder. */
export function runtimeExportsOf(folder: string): string[] {
  const script =
    "for (const [name, value] of Object.entries(await import('counterfoil'))) console.log(name, typeof value)";
  const output = execFileSync(process.execPath, ['--input-type=module', '--eval', script], {
    cwd: folder,
    encoding: 'utf8',
  });
  return output.trim().split('\n');
}
