/** Add-ons, and help on a topic. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createEngine } from '../../apps/cli/src/library';
import { useProgram } from '../support/program';
import { scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const { run } = useProgram();
const server = useServer();
const folder = scratchFolder();
const trace = join(folder, 'ran');
const script = `#!/bin/sh\necho "$*" >> ${trace}\nprintf '<%s>' "$@"\nexit 3\n`;
const hledger = (args, path = folder) =>
  run(['hledger', ...args], { env: { PATH: `${path}:${process.env.PATH}` }, cwd: folder });

beforeAll(() => {
  for (const name of ['hledger-hello.sh', 'hledger-stats'])
    writeFileSync(join(folder, name), script, { mode: 0o755 });
  writeFileSync(join(folder, 'hledger-plain'), script, { mode: 0o644 });
  writeFileSync(join(folder, 'empty.journal'), '');
});

it('runs no add-on on the server or in the library', async () => {
  const [book, books] = [await server.openBook(), await createEngine().load({ text: '' })];
  const path = process.env.PATH;
  process.env.PATH = `${folder}:${path}`;
  try {
    for (const [command, cause] of [
      ['hello', 'not a known command'],
      ['ui', 'needs a terminal'],
    ]) {
      const { status, body } = await server.request(
        'GET',
        `/v1/books/${book.book}/run?dialect=hledger&arg=${command}`,
      );
      expect([status, body.detail]).toEqual([400, expect.stringContaining(cause)]);
      await expect(books.hledger(command)).rejects.toThrow(cause);
    }
  } finally {
    process.env.PATH = path;
  }
  expect(existsSync(trace)).toBe(false);
});

it('gives an add-on the other arguments as they are, and takes its status', async () => {
  expect(await hledger(['-f', 'hello', 'hello', '--', '--own', 'a $b', '--'])).toEqual({
    status: 3,
    stdout: '<-f><hello><--own><a $b><-->',
    stderr: '',
  });
});

it('prefers its own commands, and passes over plain files and relative folders', async () => {
  expect((await hledger(['stats', '-f', 'empty.journal'])).stdout).toContain('Transactions');
  expect((await hledger(['plain'])).stderr).toContain('"plain" is not a known command');
  expect((await hledger(['hello'], '.')).stderr).toContain('"hello" is not a known command');
  expect((await hledger([])).stdout).toMatch(/\nAdd-ons on the PATH: (?!.*(stats|plain)).*hello/);
});

it('shows help on a command or a topic, and lists the topics for one that it lacks', async () => {
  expect((await hledger(['help', 'bal'])).stdout).toContain('Usage: counterfoil hledger balance');
  expect((await hledger(['help', 'QUERIES'])).stdout).toMatch(/^## Queries\n(?![^]*\n#)/);
  expect((await hledger(['help', 'timeclock'])).stdout).toContain('`timedot`');
  expect(await hledger(['help', 'astrology'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no command or topic "astrology"[^]*\n {2}Add-ons\n/),
  });
});

it('refuses the browser without a terminal', async () => {
  expect((await hledger(['ui', '-f', 'empty.journal'])).stderr).toBe('counterfoil: ui needs a terminal\n');
});
