/** Today's services start on the database that each release's cluster left, with its relay and a webhook behind. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { BookClient } from '@counterfoil/client';
import { Client } from 'pg';
import { Webhook } from 'standardwebhooks';
import { fixedTime, readLines, releases, releasesFolder } from '../compatibility/release/exchanges';
import {
  aimedAt,
  corrected,
  correctionsOf,
  finalReads,
  keyedWrites,
  replay,
} from '../compatibility/release/replay';
import { prepareServices, start } from '../compatibility/release/services';
import { describeIf } from '../support/oracles';
import { program } from '../support/program';
import { useReceiver } from '../support/receiver';
import { eventually } from '../support/waiting';
import { hasKcat } from './support/kcat';
import { closedAfterAll } from './support/servers';

const anHourLater = new Date(Date.parse(fixedTime) + 3_600_000).toISOString();

async function restore(databaseUrl, dump) {
  const client = new Client(databaseUrl);
  await client.connect();
  await client.query(dump).finally(() => client.end());
}

function describeDatabase(release) {
  const parts = closedAfterAll();
  const receiver = useReceiver();
  const exchanges = corrected(readLines(release, 'cluster-answers.jsonl'), correctionsOf(release, 'stored'));
  const [{ book, reached, head, token, secret, events, balances }] = readLines(
    release,
    'cluster-backlog.jsonl',
  );
  let server, kcat;

  beforeAll(async () => {
    const services = await prepareServices(parts, {
      program,
      startTime: anHourLater,
      webhookOrigin: receiver.origin,
    });
    const dump = gunzipSync(readFileSync(join(releasesFolder, release, 'cluster.sql.gz'))).toString();
    await restore(services.databaseUrl, aimedAt(receiver.origin, dump));
    await start(services.replicas);
    ({ server, kcat } = services);
  }, 600_000);

  it('has the relay go on from where it was, on both topics', async () => {
    expect(events).toHaveLength(head - reached);
    await eventually(async () => expect(await kcat.read('events', book)).toMatchObject(events));
    await eventually(async () => {
      const changes = (await kcat.read('balances', book)).map(({ data }) => data);
      expect([changes[0].after, changes.at(-1).position]).toEqual([reached, head]);
      // How the changes are cut into messages depends on timing; where they leave each account does not.
      const byAccount = (all) =>
        Object.fromEntries(all.flatMap(({ accounts }) => accounts).map((row) => [row.account, row]));
      expect(byAccount(changes)).toMatchObject(byAccount(balances));
    });
  });

  it('has the webhook go on from where it was, signed with its secret', async () => {
    await eventually(() => expect(receiver.positionsAt('/hook')).toContain(head));
    const delivered = receiver
      .at('/hook')
      .map(({ body, headers }) => new Webhook(secret).verify(body, headers));
    expect(delivered).toMatchObject(events.map(({ data }) => data));
  });

  it('answers keyed writes, reads, cursors, tokens and sessions as the release did', async () => {
    const [writes, reads] = [keyedWrites(exchanges), finalReads(exchanges)];
    expect(Math.min(writes.length, reads.length)).toBeGreaterThan(50);
    await eventually(() => new BookClient(server, book).balance({ minPosition: head }));
    expect(await replay(server, [...writes, ...reads])).toEqual([]);
  });

  it('takes a new payment of an old invoice by an old token, and passes it on', async () => {
    const headers = { authorization: `Bearer ${token}` };
    const path = `/v1/books/${book}/invoices/I-2026-0000000001/pay`;
    const { body } = await server.request('POST', path, { date: '2026-03-20' }, headers);
    expect(body).toMatchObject({ state: 'paid', paid: '120.00' });
    await eventually(() => expect(receiver.positionsAt('/hook').at(-1)).toBe(body.position));
    await eventually(async () =>
      expect((await kcat.read('events', book)).at(-1).data.position).toBe(body.position),
    );
  });
}

for (const release of releases())
  describeIf(hasKcat, 'kcat is not installed', `the database of release ${release}`, () =>
    describeDatabase(release),
  );
