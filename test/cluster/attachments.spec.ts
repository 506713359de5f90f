import { hash, randomBytes } from 'node:crypto';
import { openPostgresAttachmentStore } from '@counterfoil/attachment-store/postgres';
import { Postgres } from '@counterfoil/postgres';
import { describeIf } from '../support/oracles';
import { canRunLocally, closedAfterAll, hasDocker, startPostgres } from './support/servers';

describeIf(hasDocker || canRunLocally, 'it needs PostgreSQL', 'attachments in PostgreSQL', () => {
  const parts = closedAfterAll();

  it('are shared by replicas, kept apart by book, and found when they are swapped', async () => {
    const url = await (await startPostgres(parts)).createDatabase();
    const databases = [url, url].map((own) => parts.own(new Postgres(own, 2)));
    const [first, second] = await Promise.all(databases.map(openPostgresAttachmentStore));
    const bytes = randomBytes(2_500_000);
    const file = { id: hash('sha256', bytes), size: bytes.length };
    await Promise.all([first.put('mill', bytes), second.put('mill', bytes)]);
    expect(hash('sha256', await second.get('mill', file))).toBe(file.id);
    expect(await second.get('inn', file)).toBe('missing');
    await databases[0].query("UPDATE attachment_parts SET bytes = 'forged' WHERE part = 1");
    expect(await second.get('mill', file)).toBe('changed');
    await first.put('mill', bytes);
    expect(hash('sha256', await second.get('mill', file))).toBe(file.id);
  });
});
