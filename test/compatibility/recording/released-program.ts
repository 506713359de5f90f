/** The release that is being recorded: the built clone that RELEASE names. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { releasesFolder } from '../release/exchanges';

if (!process.env.RELEASE) throw new Error('Set RELEASE to a clone of the release, after "npm ci" in it');

export const clone = resolve(process.env.RELEASE);
export const releasedProgram = join(clone, 'dist/counterfoil.js');
export const { version } = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));

export function save(file: string, content: string | Uint8Array): void {
  mkdirSync(join(releasesFolder, version), { recursive: true });
  writeFileSync(join(releasesFolder, version, file), content);
}

export const saveLines = (file: string, lines: unknown[]): void =>
  save(file, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
