/** The writer finds records through named indexes, each a map that events add to. */
import type { RecordKindName } from '@counterfoil/ledger';
import { add, type Quantity } from '@counterfoil/money';

export type Index = Map<string, unknown>;
export type IndexFact = [member: string, value: unknown];

const sumPrefix = 'sum\t';

export const indexName = (...parts: (string | undefined)[]): string => parts.join('\t');
/** An index whose facts are added to its members instead of replacing them. */
export const sumName = (...parts: string[]): string => sumPrefix + indexName(...parts);
export const recordIndex = (kind: RecordKindName, id: string): string => indexName('record', kind, id);
/** An index whose members are the ids of records of one kind. */
export const keyIndex = (kind: RecordKindName, ...key: (string | undefined)[]): string =>
  indexName('key', kind, ...key);

export function foldIndex(
  name: string,
  facts: Iterable<IndexFact>,
  { into = new Map(), keepsRemovals = false }: { into?: Index; keepsRemovals?: boolean } = {},
): Index {
  const sums = name.startsWith(sumPrefix);
  for (const [member, value] of facts) {
    if (sums) into.set(member, add((into.get(member) as Quantity | undefined) ?? '0', value as Quantity));
    else if (value === null && !keepsRemovals) into.delete(member);
    else into.set(member, value);
  }
  return into;
}

/** The names of the record indexes that hold the records which a key index lists. */
export function indexesBehind(name: string, index: Index): string[] {
  const [sort, kind = ''] = name.split('\t', 2);
  return sort === 'key' ? Array.from(index.keys(), (id) => recordIndex(kind as RecordKindName, id)) : [];
}
