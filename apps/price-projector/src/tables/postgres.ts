import { hash } from 'node:crypto';
import { momentOf } from '@counterfoil/money';
import { insertAll, insertion, type Connection, type Postgres } from '@counterfoil/postgres';
import type { Commit } from '@counterfoil/read-models';
import { endRows, openPostgresProjectionStore } from '@counterfoil/read-models/postgres';
import { priceTables, type PriceChanges, type PriceStore } from './rows';

const pairColumns = { book: 'text', commodity: 'text', target: 'text', source: 'text' } as const;

export function openPostgresPriceStore(database: Postgres): Promise<PriceStore> {
  return openPostgresProjectionStore(database, priceTables, {
    write: writePrices,
    hasRows: ({ added, withdrawn }) => added.length + withdrawn.length > 0,
  });
}

async function writePrices(connection: Connection, commits: Commit<PriceChanges>[]): Promise<void> {
  const rows = commits.flatMap(({ book, changes }) =>
    changes.added.map((price) => ({
      book,
      commodity: keyOf(price.commodity),
      target: keyOf(price.price.commodity),
      source: price.source,
      position: price.position,
      ordinal: price.index,
      moment: momentOf(price),
      price: JSON.stringify(price),
    })),
  );
  await insertAll(connection, [
    insertion({ table: 'price_pairs', onConflict: 'ON CONFLICT DO NOTHING' }, pairColumns, rows),
    insertion(
      { table: 'prices' },
      { ...pairColumns, position: 'bigint', ordinal: 'bigint', moment: 'text', price: 'text' },
      rows,
    ),
  ]);
  const withdrawn = commits.flatMap(({ book, changes }) =>
    changes.withdrawn.map((ending) => ({ book, ...ending })),
  );
  await endRows(connection, 'prices', withdrawn);
}

/** These columns only group prices. A journal's commodity can be longer than an index entry may be. */
function keyOf(commodity: string): string {
  return hash('sha256', JSON.stringify(commodity), 'base64url').slice(0, 22);
}
