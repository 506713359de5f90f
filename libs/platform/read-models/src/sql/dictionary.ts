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

export async function readWholeDictionary(
  queries: Queries,
  book: string,
): Promise<Dictionary & { position: number }> {
  const position = (await readCheckpoint(queries, book, 'balances'))?.position ?? 0;
  return { position, ...(await readDictionary(queries, book)) };
}
