/** The entries behind a figure of a statement. What they add to it sums to the figure exactly. */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { isZero, Sum, type Quantity } from '@counterfoil/money';
import type { BookPosting, ItemKey, ReportSource } from '../source';
import { cellMaker, scopeTest, type BookFigures, type Cell, type Scope } from './figures';
import { roleFinder } from './flow-traits';
import { partMaker } from './parts';
import type { Sheet } from './sheet';

/** A row by its index, or one of the `totals` by its name; and the column. */
export interface FigurePlace {
  row?: number;
  total?: string;
  column: number;
}

export interface TracedFigure {
  quantity: Quantity;
  period: BookFigures;
  shareOf: (cell: Cell) => Quantity;
}

export interface ContributingEntry {
  entryId: string;
  date: IsoDate;
  description: string;
  /** Those of its accounts that count towards the figure. */
  accounts: string[];
  quantity: Quantity;
}

/** Undefined where there is no figure, or one that is not a sum of entries. */
export function figureAt(sheet: Sheet, { row = -1, total, column }: FigurePlace): TracedFigure | undefined {
  const isOfTotals = total !== undefined && sheet.columns === undefined && Object.hasOwn(sheet.totals, total);
  const values = isOfTotals ? sheet.totals[total] : sheet.rows[row]?.values;
  const columnsInPeriod = (sheet.columns?.length ?? sheet.periods.length) / sheet.periods.length;
  const [quantity, shareOf] = [values?.[column], values?.shareOf];
  const period = sheet.periods[Math.floor(column / columnsInPeriod)];
  return quantity && shareOf && period
    ? { quantity, period, shareOf: (cell) => shareOf(cell, column) }
    : undefined;
}

/** Newest first. An entry whose lines cancel within the figure is left out. */
export async function entriesBehind(
  source: ReportSource,
  { period, shareOf }: TracedFigure,
  scope: Scope & { currency: string },
  { limit, after }: { limit: number; after?: ItemKey },
): Promise<{ entries: ContributingEntry[]; next?: ItemKey }> {
  const { from, to } = period;
  const { ranges, cellsOf } = await cellMaker(source, {
    from,
    to,
    currency: scope.currency,
    needsFlows: true,
  });
  const partsOf = partMaker(ranges, roleFinder(source.catalog), scope.currency);
  const isInScope = scopeTest(scope, source.catalog);
  const counted = period.cells.filter((cell) => !isZero(shareOf(withSomeValue(cell))));
  const accounts = new Set(counted.map(({ account }) => account));
  const begin = counted.some(({ isEarlier }) => isEarlier) ? undefined : from;
  const postings = source.postings({
    range: { begin, end: addDays(to, 1) },
    order: 'newest',
    wanted: ({ account }) => accounts.has(account),
    after,
  });

  const entries: ContributingEntry[] = [];
  for await (const [first, ...rest] of byEntry(postings)) {
    const cells = await cellsOf([first, ...rest].filter(isInScope).flatMap(partsOf));
    const shares = cells
      .map((cell) => ({ account: cell.account, share: shareOf(cell) }))
      .filter(({ share }) => !isZero(share));
    const { quantity } = shares.reduce((sum, { share }) => sum.add(share), new Sum());
    if (isZero(quantity)) continue;
    const { id, when, position, index, entry } = first;
    if (entries.length === limit) return { entries, next: { when, position, index: index + 1 } };
    const named = [...new Set(shares.map(({ account }) => account))].reverse();
    entries.push({ entryId: id, date: when, description: entry.description, accounts: named, quantity });
  }
  return { entries };
}

/**
 * A cell with dummy amounts, to test whether a figure counts it. Its real amounts may cancel to zero, which
 * would hide that.
 */
function withSomeValue(cell: Cell): Cell {
  return {
    ...cell,
    value: '1',
    market: cell.market && '2',
    openingValue: cell.openingValue && '3',
    flowValue: cell.flowValue && '4',
    held: cell.held && { ...cell.held, quantity: '1' },
  };
}

async function* byEntry(pages: AsyncIterable<BookPosting[]>): AsyncIterable<[BookPosting, ...BookPosting[]]> {
  let group: [BookPosting, ...BookPosting[]] | undefined;
  for await (const page of pages) {
    for (const item of page) {
      if (group?.[0].position === item.position && group[0].when === item.when) group.push(item);
      else {
        if (group !== undefined) yield group;
        group = [item];
      }
    }
  }
  if (group !== undefined) yield group;
}
