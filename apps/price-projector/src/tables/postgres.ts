import { hash } from 'node:crypto';
import { momentOf } from '@counterfoil/money';
import { insertRows, type Connection, type Postgres } from '@counterfoil/postgres';
import { endRows, openPostgresProjectionStore } from '@counterfoil/read-models/postgres';
import { priceTables, type PriceChanges, type PriceStore } from './rows';

const pairColumns = { commodity: 'text', target: 'text', source: 'text' } as const;

export function openPostgresPriceStore(database: Postgres): Promise<PriceStore> {
  return openPostgresProjectionStore(database, priceTables, writePrices);
}

async function writePrices(
  connection: Connection,
  book: string,
  { added, withdrawn }: PriceChanges,
): Promise<number> {
  const rows = added.map((price) => ({
    commodity: keyOf(price.commodity),
    target: keyOf(price.price.commodity),
    source: price.source,
    position: price.position,
    ordinal: price.index,
    moment: momentOf(price),
    price: JSON.stringify(price),
  }));
  await insertRows(
    connection,
    { table: 'price_pairs', book, onConflict: 'ON CONFLICT DO NOTHING' },
    pairColumns,
    rows,
  );
  await insertRows(
    connection,
    { table: 'prices', book },
    { ...pairColumns, position: 'bigint', ordinal: 'bigint', moment: 'text', price: 'text' },
    rows,
  );
  await endRows(connection, { table: 'prices', book }, withdrawn);
  return 0;
}

/** These columns only group prices. A journal's commodity can be longer than an index entry may be. */
function keyOf(commodity: string): string {
  return hash('sha256', JSON.stringify(commodity), 'base64url').slice(0, 22);
}
