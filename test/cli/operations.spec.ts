import { join } from 'node:path';
import { openSqliteEventStore } from '@counterfoil/event-store/sqlite';
import { chain } from '../../libs/platform/event-store/test/contract';
import { useProgram } from '../support/program';
import { closedAfterEach, scratchFolder } from '../support/scratch';
import { useServer } from '../support/server';

const server = useServer();
const { run, serve } = useProgram();
const own = closedAfterEach();
const failure = (text) => ({ status: 1, stdout: '', stderr: expect.stringContaining(text) });

it('shows requests, dependencies and lag to Prometheus', async () => {
  await (await server.openBook()).settings({ minPosition: 'latest' });
  expect((await server.request('GET', '/metrics')).body.split('\n')).toEqual(
    expect.arrayContaining([
      'counterfoil_http_request_duration_seconds_count{method="PUT",route="/v1/books/:book",status="201"} 1',
      'counterfoil_dependency_up{dependency="eventStore"} 1',
      'counterfoil_projection_lag_events{projection="reports"} 0',
    ]),
  );
});

describe('a service with bad settings', () => {
  const sound = {
    COUNTERFOIL_ADMIN_TOKEN: 'long-enough-to-be-a-token',
    COUNTERFOIL_POSTGRES_URL: 'postgres://127.0.0.1:1/none',
    COUNTERFOIL_KAFKA_BROKERS: '127.0.0.1:1',
  };

  it('names every one that is missing or wrong, and repeats no value', async () => {
    const env = {
      COUNTERFOIL_ADMIN_TOKEN: 'hunter2',
      COUNTERFOIL_POSTGRES_URL: 'mysql://me:hunter2@db',
      COUNTERFOIL_PORT: '1e3',
    };
    expect(await run(['service', 'command'], { env })).toEqual({
      status: 1,
      stdout: '',
      stderr:
        'counterfoil: COUNTERFOIL_ADMIN_TOKEN must be at least 16 printable ASCII characters without spaces; ' +
        'COUNTERFOIL_PORT must be a whole number from 0 to 65535; COUNTERFOIL_POSTGRES_URL must be a postgres:// URL; ' +
        'COUNTERFOIL_KAFKA_BROKERS must be set\n',
    });
  });

  it.each([
    [{ COUNTERFOIL_KAFKA_SSL: 'true' }, 'there is no setting COUNTERFOIL_KAFKA_SSL'],
    [{ COUNTERFOIL_KAFKA_SASL_USERNAME: 'me' }, 'must be set together'],
    [
      { COUNTERFOIL_KAFKA_CA_FILE: 'missing.pem' },
      'COUNTERFOIL_KAFKA_CA_FILE must be the path of a readable PEM file',
    ],
  ])('refuses %j', async (settings, message) => {
    expect(await run(['service', 'relay'], { env: { ...sound, ...settings } })).toEqual(failure(message));
  });
});

describe('migrate', () => {
  async function folderWith(books) {
    const folder = scratchFolder();
    const log = own(openSqliteEventStore(join(folder, 'events.sqlite')));
    for (const events of books) await log.append(events[0].event.book, 0, events);
    return { folder, log };
  }
  const migrate = (from, to, ...rest) => run(['migrate', '--from', from.folder, '--to', to.folder, ...rest]);

  it('finishes a copy that was interrupted, and then has nothing to do', async () => {
    const events = chain('a', 2500);
    const [from, to] = [await folderWith([events]), await folderWith([events.slice(0, 700)])];
    const ending = `now at position 2500 with the hash ${events.at(-1).event.hash}\n`;
    expect((await migrate(from, to)).stdout).toBe(`a: copied 1800 events, ${ending}`);
    expect((await migrate(from, to)).stdout).toBe(`a: copied 0 events, ${ending}`);
    expect(await to.log.read('a', 0, 9999)).toEqual(events.map(({ line }) => line));
  });

  it('writes no book if one differs in the target', async () => {
    const [from, to] = [await folderWith([chain('a', 2), chain('b', 2)]), await folderWith([chain('b', 1)])];
    expect(await migrate(from, to)).toEqual(
      failure('the target has a book "b" with events that the source does not have'),
    );
    expect(await to.log.head('a')).toBe(0);
    expect((await migrate(from, to, '--book', 'a')).status).toBe(0);
  });

  it('does not copy a damaged log', async () => {
    const events = chain('a', 3);
    events[1].line = events[1].line.replace('"test"', '"other"');
    const [from, to] = [await folderWith([events]), await folderWith([])];
    expect(await migrate(from, to)).toEqual(failure('"a" in the source has a bad event at position 2'));
    expect(await to.log.head('a')).toBe(0);
  });

  it('refuses a folder that a server is using, or that has no books', async () => {
    const [from, to] = [await folderWith([chain('a', 1)]), { folder: scratchFolder() }];
    expect(await migrate(to, from)).toEqual(failure('there are no books in'));
    const running = await serve(['--data', from.folder]);
    expect(await migrate(from, to)).toEqual(failure('already in use'));
    await running.stop();
  });
});
