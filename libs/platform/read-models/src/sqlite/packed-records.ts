import { unpackText } from '@counterfoil/event-store';
import type { KyselyPlugin } from 'kysely';

/**
 * The column `record` is packed in SQLite, and this gives it to the queries as the JSON that PostgreSQL holds. One
 * that cannot be unpacked becomes a text that is no JSON, so that the file counts as damaged and is made again.
 */
export const unpackingRecords: KyselyPlugin = {
  transformQuery: ({ node }) => node,
  transformResult({ result }) {
    if (result.rows[0]?.['record'] !== undefined)
      for (const row of result.rows)
        if (Buffer.isBuffer(row['record'])) row['record'] = unpackText(row['record']) ?? '';
    return Promise.resolve(result);
  },
};
