import { migrate, type Migrations, type Postgres } from '@counterfoil/postgres';
import { AttachmentStore } from '../attachment-store';

const migrations: Migrations = {
  part: 'attachments',
  steps: [
    `CREATE TABLE attachment_parts (
       book text, id text, part integer, bytes bytea NOT NULL, PRIMARY KEY (book, id, part))`,
  ],
};

/** The pool stays its owner's to close. */
export async function openPostgresAttachmentStore(database: Postgres): Promise<AttachmentStore> {
  await migrate(database, migrations);
  return new AttachmentStore({
    async write(...row) {
      await database.query(
        `INSERT INTO attachment_parts AS held VALUES ($1, $2, $3, $4)
         ON CONFLICT (book, id, part) DO UPDATE SET bytes = excluded.bytes WHERE held.bytes <> excluded.bytes`,
        row,
      );
    },
    async read(...key) {
      const sql = 'SELECT bytes FROM attachment_parts WHERE book = $1 AND id = $2 AND part = $3';
      return (await database.query<{ bytes: Buffer }>(sql, key)).rows[0]?.bytes;
    },
    close: () => Promise.resolve(),
  });
}
