import type { CatalogChange } from '@counterfoil/ledger';
import type { Series } from '@counterfoil/reports';
import type { Dictionary } from '../rows';
import type { ProjectionName, Queries, Tables } from './tables';

export type CheckpointRow = Pick<Tables['checkpoints'], 'position' | 'hash' | 'revision'>;

export function readCheckpoint(
  queries: Queries,
  book: string,
  projection: ProjectionName,
): Promise<CheckpointRow | undefined> {
  return queries
    .selectFrom('checkpoints')
    .select(['position', 'hash', 'revision'])
    .where('book', '=', book)
    .where('projection', '=', projection)
    .executeTakeFirst();
}

/** The rows that came after a position, in order. */
export async function readDictionary(queries: Queries, book: string, after = 0): Promise<Dictionary> {
  const catalog = await queries
    .selectFrom('catalog')
    .select(['since', 'change'])
    .where('book', '=', book)
    .where('since', '>', after)
    .orderBy('since')
    .orderBy('ordinal')
    .execute();
  const series = await queries
    .selectFrom('series')
    .select(['since', 'id', 'traits'])
    .where('book', '=', book)
    .where('since', '>', after)
    .orderBy('id')
    .execute();
  return {
    catalog: catalog.map(({ since, change }) => ({ since, change: JSON.parse(change) as CatalogChange })),
    series: series.map(({ since, id, traits }) => ({ since, id, series: JSON.parse(traits) as Series })),
  };
}

/** The dictionaries of several books, each with the position that it has reached. */
export async function readWholeDictionaries(
  queries: Queries,
  books: string[],
): Promise<(Dictionary & { position: number })[]> {
  const found = new Map<string, Dictionary & { position: number }>();
  const checkpoints = await queries
    .selectFrom('checkpoints')
    .select(['book', 'position'])
    .where('book', 'in', books)
    .where('projection', '=', 'balances')
    .execute();
  for (const { book, position } of checkpoints) found.set(book, { position, catalog: [], series: [] });
  if (found.size > 0) {
    const begun = [...found.keys()];
    const catalog = queries.selectFrom('catalog').selectAll().where('book', 'in', begun);
    for (const { book, since, change } of await catalog.orderBy('since').orderBy('ordinal').execute())
      found.get(book)?.catalog.push({ since, change: JSON.parse(change) as CatalogChange });
    const series = queries.selectFrom('series').selectAll().where('book', 'in', begun);
    for (const { book, since, id, traits } of await series.orderBy('id').execute())
      found.get(book)?.series.push({ since, id, series: JSON.parse(traits) as Series });
  }
  return books.map((book) => found.get(book) ?? { position: 0, catalog: [], series: [] });
}
