/** The built program on the public corpus. The floors only ever rise. */
import { existsSync } from 'node:fs';
import { describeIf } from '../support/oracles';
import { program, useProgram } from '../support/program';
import { sharedPath } from '../support/shared';

const runner = sharedPath('conformance/run');
const { launch } = useProgram();

describeIf(existsSync(runner), `there is no corpus at ${runner}`, 'the corpus', () => {
  it.each([
    ['ledger', '.', 99.6],
    ['hledger', '.', 99.6],
    ['ledger', 'more', 100],
    ['hledger', 'more', 100],
  ])('of %s in "%s" passes at %d%% or more, with every refusal', async (dialect, folder, floor) => {
    const args = [
      ...['--bin', `${process.execPath} ${program}`, '--cases', sharedPath(`conformance/${folder}`)],
      ...['--dialect', dialect, '--min', String(floor)],
    ];
    const { status, stdout } = await launch(runner, args).ended;
    const summary = stdout.trimEnd().split('\n').at(-1);
    process.stderr.write(`${summary}\n`);
    expect({ status, summary }).toEqual({
      status: 0,
      summary: expect.stringMatching(/refusals\D*(\d+)\/\1\b/),
    });
  });
});
