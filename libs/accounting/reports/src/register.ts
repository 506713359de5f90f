import type { DateRange, Period } from '@counterfoil/calendar';
import { clipAccount, weightOf } from '@counterfoil/ledger';
import { Balance, negateAmount, type Amount } from '@counterfoil/money';
import { periodBalances } from './balance';
import { addTotal, inBookStyle, measureFor, type Measure } from './measure';
import { periodsOf, type ReportQuery } from './query';
import { seriesOf } from './series';
import { compareKeys, type BookPosting, type ItemKey, type PostingOrder, type ReportSource } from './source';
import { matchingPostings, matchingTotals } from './tally';

export interface RegisterQuery extends ReportQuery {
  order: PostingOrder;
  /** Leaves the running total empty. Newest first, it would need every matching posting before the first row. */
  omitsTotal?: boolean;
  /** Starts the running total from the balance before the range, instead of from zero. */
  historical?: boolean;
}

/** A row is one posting or, with an interval, one account's change in a period. */
export type RegisterRow = { key: ItemKey; account: string; amount: Amount; total: Amount[] } & (
  { item: BookPosting; period?: undefined } | { period: Period; item?: undefined }
);

/** Where a page ended. Without `holdings`, the running total is added up again from the first row. */
export interface RegisterCursor {
  key: ItemKey;
  holdings?: Amount[];
}

export interface RegisterPage {
  position: number;
  rows: RegisterRow[];
  next?: RegisterCursor;
}

/** The whole register, in pages. */
export async function* registerRows(
  source: ReportSource,
  query: RegisterQuery,
): AsyncIterable<RegisterRow[]> {
  if (query.interval !== undefined) {
    yield await periodRows(source, query);
    return;
  }
  const total = await RunningTotal.open(source, query);
  for await (const page of matchingPostings(source, query.filter, query))
    yield page.map((item) => total.rowFor(item));
}

export async function registerPage(
  source: ReportSource,
  query: RegisterQuery,
  limit: number,
  cursor?: RegisterCursor,
): Promise<RegisterPage> {
  const { position } = source;
  const isShown = (key: ItemKey): boolean =>
    cursor === undefined || compareKeys(key, cursor.key, query.order) > 0;
  if (query.interval !== undefined) {
    const rest = (await periodRows(source, query)).filter(({ key }) => isShown(key));
    const last = rest.length > limit ? rest[limit - 1] : undefined;
    return { position, rows: rest.slice(0, limit), next: last && { key: last.key } };
  }
  const total = await RunningTotal.open(source, query, cursor?.holdings);
  const rows: RegisterRow[] = [];
  const after = cursor?.holdings && cursor.key;
  for await (const page of matchingPostings(source, query.filter, { ...query, after })) {
    for (const item of page) {
      const last = rows[limit - 1];
      if (last !== undefined)
        return { position, rows, next: { key: last.key, holdings: total.holdings.amounts() } };
      if (isShown(item)) rows.push(total.rowFor(item));
      else total.add(item);
    }
  }
  return { position, rows };
}

/** The dates of the postings that are in the running total before the first row is read. */
function countedAtFirst({ order, range, historical, omitsTotal }: RegisterQuery): DateRange | undefined {
  if (omitsTotal) return undefined;
  if (order === 'newest') return historical ? { end: range.end } : range;
  return historical && range.begin !== undefined ? { end: range.begin } : undefined;
}

class RunningTotal {
  private constructor(
    readonly holdings: Balance,
    private readonly measure: Measure,
    private readonly query: RegisterQuery,
  ) {}

  static async open(source: ReportSource, query: RegisterQuery, carried?: Amount[]): Promise<RunningTotal> {
    const measure = await measureFor(source, query);
    const holdings = Balance.of(carried ?? []);
    const counted = carried === undefined ? countedAtFirst(query) : undefined;
    if (counted !== undefined) {
      const [before = []] = await matchingTotals(source, query.filter, [counted]);
      for (const total of before) addTotal(holdings, total, measure);
    }
    return new RunningTotal(holdings, measure, query);
  }

  add(item: BookPosting): Amount {
    const { name, atCost } = this.measure.holdingOf(seriesOf(item));
    const holding = {
      quantity: (atCost ? weightOf(item.posting) : item.posting.amount).quantity,
      commodity: name,
    };
    if (!this.query.omitsTotal)
      this.holdings.add(this.query.order === 'newest' ? negateAmount(holding) : holding);
    return holding;
  }

  rowFor(item: BookPosting): RegisterRow {
    const { when, position, index, posting } = item;
    const totalSoFar = this.query.order === 'newest' ? this.measure.value(this.holdings) : undefined;
    const amount = this.measure.valueOne(this.add(item));
    const account = clipAccount(posting.account, this.query.depth);
    return {
      key: { when, position, index },
      item,
      account,
      amount,
      total: totalSoFar ?? this.measure.value(this.holdings),
    };
  }
}

async function periodRows(source: ReportSource, query: RegisterQuery): Promise<RegisterRow[]> {
  const periods = query.interval === undefined ? [] : await periodsOf(source, query.range, query.interval);
  const opening = await RunningTotal.open(source, query);
  const running = Balance.of((await measureFor(source, query)).value(opening.holdings));
  const rows: RegisterRow[] = [];
  for (const { begin, end, accounts } of await periodBalances(
    source,
    { ...query, historical: false },
    periods,
  )) {
    for (const { account, own } of accounts) {
      for (const amount of own) {
        const total = running
          .add(amount)
          .amounts()
          .map((sum) => inBookStyle(sum, source.catalog));
        rows.push({
          key: { when: begin, position: rows.length, index: 0 },
          period: { begin, end },
          account,
          amount,
          total,
        });
      }
    }
  }
  return rows;
}
