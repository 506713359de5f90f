import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { targets } from './targets';
import { useProgram } from '../support/program';

const { home, launch } = useProgram();
const fuzz = (...args) =>
  launch(process.execPath, ['test/fuzz/run.mjs', '--findings', home, ...args], { cwd: process.cwd() }).ended;

it('finds no crash or hang in a short run of every parser', async () => {
  const { status, stdout } = await fuzz('--inputs', '50');
  expect(stdout.trimEnd().split('\n')).toEqual(
    Object.keys(targets).map((name) =>
      expect.stringMatching(`^${name}: 50 inputs, \\d+ accepted, 0 findings`),
    ),
  );
  expect(status).toBe(0);
}, 180_000);

it('reports a crash and a hang with their inputs', async () => {
  const { status, stdout } = await fuzz('crashing', 'hanging', '--inputs', '2', '--hang-seconds', '0.3');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/crashing-1-1: TypeError.*hanging-1-1: it hangs/s),
  ]);
  expect(readFileSync(join(home, 'hanging-1-1'), 'utf8')).toBe('1');
});

it.each([
  ['kafka-frames', Buffer.from('04224d18604082ffffff7f0000', 'hex'), 'runs past the end'],
  ['kafka-frames', Buffer.from('ffffffff0700', 'hex'), 'too big'],
  ['formats', '%(roundto(1, 1))', undefined],
  ['date-formats', `${'ab-'.repeat(20_000)}\nab`, 'at most 200 characters'],
  ['date-formats', `${'%Q '.repeat(12)}x\n${' '.repeat(200)}`, undefined],
  ['timeclock', 'i 2016-01-01 09:00 a\no 2025-01-01 09:00\n'.repeat(1_000), 'at most 36600 whole days'],
])('%s copes with an input that once broke it (%#)', async (name, input, refusal) => {
  const running = (async () => targets[name].run(Buffer.from(input)))();
  await (refusal ? expect(running).rejects.toThrow(refusal) : running);
});
