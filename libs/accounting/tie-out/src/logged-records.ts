/** The latest version of each record in a log, and those earlier ones that the tie-out reads. */
import { columnsOf } from '@counterfoil/business';
import type { Catalog, RecordChange } from '@counterfoil/ledger';
import type { Identified, RecordFilter, RecordKind, RecordSource, RecordVersion } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { needsVersions, type PricedItem } from './document-differences';

interface Row extends ReturnType<typeof columnsOf> {
  id: string;
  json: string;
  versions?: RecordVersion<string>[];
}

const pricedKinds = ['invoice', 'bill', 'credit-note'];
const pageSize = 500;

export class LoggedRecords implements RecordSource {
  private readonly rows = new Map<string, Map<string, Row>>();

  constructor(private readonly catalog: Catalog) {}

  add(
    change: RecordChange,
    { position, recordedAt, actor }: Omit<RecordVersion<never>, 'action' | 'record'>,
  ): void {
    const { kind, id, action, record } = change;
    const rows = this.rows.get(kind) ?? new Map<string, Row>();
    const json = JSON.stringify(record);
    const isKept = pricedKinds.includes(kind) && needsVersions(record as PricedItem, this.catalog);
    const versions = rows.get(id)?.versions ?? (isKept ? [] : undefined);
    versions?.push({ position, action, recordedAt, actor, record: json });
    this.rows.set(kind, rows.set(id, { ...columnsOf(change), id, json, versions }));
  }

  get<Kept extends Identified>({ name }: RecordKind<Kept>, id: string): Promise<Kept | undefined> {
    const row = this.rows.get(name)?.get(id);
    return Promise.resolve(row && (JSON.parse(row.json) as Kept));
  }

  page<Kept extends Identified>(
    { name }: RecordKind<Kept>,
    filter: RecordFilter,
    limit: number,
  ): Promise<{ records: Kept[]; next?: RecordFilter['after'] }> {
    const rows = this.matching(name, filter);
    const last = rows.length > limit ? rows[limit - 1] : undefined;
    return Promise.resolve({
      records: parsed<Kept>(rows.slice(0, limit)),
      next: last && [last.sort, last.id],
    });
  }

  // eslint-disable-next-line @typescript-eslint/require-await -- the port is asynchronous; memory is not
  async *scan<Kept extends Identified>(
    { name }: RecordKind<Kept>,
    filter: RecordFilter = {},
  ): AsyncIterable<Kept[]> {
    const rows = this.matching(name, filter);
    for (let start = 0; start < rows.length; start += pageSize)
      yield parsed<Kept>(rows.slice(start, start + pageSize));
  }

  history<Kept extends Identified>({ name }: RecordKind<Kept>, id: string): Promise<RecordVersion<Kept>[]> {
    const versions = this.rows.get(name)?.get(id)?.versions ?? [];
    return Promise.resolve(versions.map((own) => ({ ...own, record: JSON.parse(own.record) as Kept })));
  }

  private matching(kind: string, filter: RecordFilter): Row[] {
    const { states, from, to, openOn, search, after, newestFirst } = filter;
    const order = (row: Row, [sort, id]: [string, string]): number =>
      (compareText(row.sort, sort) || compareText(row.id, id)) * (newestFirst ? -1 : 1);
    return [...(this.rows.get(kind)?.values() ?? [])]
      .filter(
        (row) =>
          (['party', 'parent', 'number'] as const).every(
            (field) => (filter[field] ?? row[field]) === row[field],
          ) &&
          (states?.includes(row.state ?? '') ?? true) &&
          (from === undefined || (row.date !== undefined && row.date >= from)) &&
          (to === undefined || (row.date !== undefined && row.date <= to)) &&
          (openOn === undefined || row.closed === undefined || row.closed > openOn) &&
          (search === undefined || row.text.includes(search.toLowerCase())) &&
          (after === undefined || order(row, after) > 0),
      )
      .sort((a, b) => order(a, [b.sort, b.id]));
  }
}

const parsed = <Kept>(rows: Row[]): Kept[] => rows.map(({ json }) => JSON.parse(json) as Kept);
