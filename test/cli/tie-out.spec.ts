import { releasedLog, storeReleasedBook } from '../support/released-book';
import { useProgram } from '../support/program';
import { useServer } from '../support/server';

beforeAll(() => storeReleasedBook(server.folder));
const server = useServer();
const program = useProgram();
const run = (...args) =>
  program.run(args, { env: { COUNTERFOIL_URL: server.url, COUNTERFOIL_TOKEN: server.token } });

it('gives the same tie-out from the server and from an exported log, and shows it at a close', async () => {
  const asked = await run('tie-out', '--book', 'released', '--date', '2025-12-31', '--json');
  expect(asked).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('unexplained amounts in stock, Dollars'),
  });
  const audited = await run('audit', releasedLog, '--book', 'released', '--to', '2025-12-31', '--json');
  expect(audited.status).toBe(0);
  const { tieOut, tieOutDifferences } = JSON.parse(audited.stdout);
  expect([tieOut, tieOutDifferences]).toEqual([JSON.parse(asked.stdout), []]);

  const closed = await run('close', '2025', '--book', 'released');
  expect(closed).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Closed 2025[^]*UNEXPLAINED +-50\.00[^]*POST this to entries/),
  });
});

it('prints a report that is not JSON as the server sent it', async () => {
  const path = 'tax?from=2025-01-01&to=2025-12-31&format=csv';
  const { body } = await server.request('GET', `/v1/books/released/${path}`);
  expect(body).toMatch(/,/);
  expect(await run('api', 'GET', path, '--book', 'released')).toMatchObject({ status: 0, stdout: body });
});
