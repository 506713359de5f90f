/**
 * Runs the docs' examples. A block marked with `file=NAME` is written to that file, and in a `console` block
 * each `$` command must print the lines under it, where `…` stands for anything.
 */
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { program, useProgram } from './support/program';
import { scratchFolder } from './support/scratch';

const { home, serve, launch } = useProgram();
const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const blocksOf = (page) => [
  ...readFileSync(page, 'utf8').matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms),
];
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .trimEnd()
      .replace(/[^\w\s…]/g, '\\$&')
      .replaceAll('…', '.*')}$`,
    's',
  );

let env;
beforeAll(async () => {
  const { url } = await serve(['--demo'], { COUNTERFOIL_ADMIN_TOKEN: 'secret' });
  mkdirSync(join(home, 'bin'));
  symlinkSync(program, join(home, 'bin/counterfoil'));
  env = { PATH: `${home}/bin:${process.env.PATH}`, COUNTERFOIL_URL: url, COUNTERFOIL_TOKEN: 'secret' };
});

it.each(pages.filter((page) => blocksOf(page).some(([, language]) => language === 'console')))(
  '%s',
  async (page) => {
    const cwd = scratchFolder();
    const definitions = [];
    for (const [, language, file, text] of blocksOf(page)) {
      if (file) writeFileSync(join(cwd, file), text);
      if (language !== 'console') continue;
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
  },
);

it('links only to pages that exist', () => {
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([\w/-]+\.md)/g)].map(([, link]) => join(page, '..', link)),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter((link) => !pages.includes(link))).toEqual([]);
});
