/**
 * Runs the docs' examples. A block marked with `file=NAME` is written to that file, and in a `console` block
 * each `$` command must print the lines under it, where `…` stands for anything. Those in a `console cluster`
 * block need a cluster.
 */
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { program } from './program';
import { scratchFolder } from './scratch';

export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync('docs').map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md'));
const blocksOf = (page) => [
  ...readFileSync(page, 'utf8').matchAll(/^```(\w+(?: cluster)?)(?: file=(\S+))?\n(.*?)^```$/gms),
];
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .trimEnd()
      .replace(/[^\w\s…]/g, '\\$&')
      .replaceAll('…', '.*')}$`,
    's',
  );

export const pagesWith = (kind) =>
  pages.filter((page) => blocksOf(page).some(([, language]) => language === kind));

export async function runExamples(page, kind, launch, variables) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(program, join(cwd, 'bin/counterfoil'));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(join(program, '../..'), join(cwd, 'node_modules/counterfoil'));
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, ...variables };
  const definitions = [];
  for (const [, language, file, text] of blocksOf(page)) {
    if (file) writeFileSync(join(cwd, file), text);
    if (language !== kind) continue;
    for (const [, command, shown] of text.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const script = ['exec 2>&1', ...definitions, command.replace(/^npx /, '')].join('\n');
      const { stdout } = await launch('bash', ['-c', script], { cwd, env }).ended;
      expect({ command, printed: stdout.trimEnd() }).toEqual({
        command,
        printed: expect.stringMatching(patternOf(shown)),
      });
      if (/^\w+\(\)/.test(command)) definitions.push(command);
    }
  }
}
