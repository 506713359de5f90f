import { useProgram } from '../support/program';
import { expectAnswersOfAFold } from '../support/random-histories';
import { useServer } from '../support/server';

const server = useServer({ snapshotInterval: 9, now: () => new Date('2030-01-01') });
const { run } = useProgram();

it('answers as a fold of the log does, at any date and position, before and after a rebuild', async () => {
  const rebuild = async () => {
    expect(await run(['rebuild', '--data', server.folder])).toMatchObject({ status: 0, stderr: '' });
    await server.stop();
    await server.start();
  };
  await expectAnswersOfAFold({ openBook: server.openBook, rebuild, numRuns: 25 });
}, 120_000);
