import { momentOf } from '@counterfoil/money';
import type { ProjectionFile, RowWriter } from '@counterfoil/read-models/sqlite';
import type { SqliteDatabase } from '@counterfoil/sqlite';
import { priceTables, type PriceChanges, type PriceStore } from './rows';

export function sqlitePriceStore(file: ProjectionFile): PriceStore {
  return file.storeOf(priceTables, priceWriter(file.database));
}

function priceWriter(database: SqliteDatabase): RowWriter<PriceChanges> {
  const insertPair = database.prepare('INSERT OR IGNORE INTO price_pairs VALUES (?, ?, ?, ?)');
  const insertPrice = database.prepare('INSERT INTO prices VALUES (?, ?, ?, NULL, ?, ?, ?, ?, ?)');
  const withdraw = database.prepare(
    'UPDATE prices SET until = ? WHERE book = ? AND position = ? AND until IS NULL',
  );
  return (book, { added, withdrawn }) => {
    for (const price of added) {
      const pair = [price.commodity, price.price.commodity, price.source];
      insertPair.run(book, ...pair);
      insertPrice.run(book, price.position, price.index, momentOf(price), ...pair, JSON.stringify(price));
    }
    for (const { position, until } of withdrawn) withdraw.run(until, book, position);
    return 0;
  };
}
