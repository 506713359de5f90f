/** A book's totals for one period, in one currency, from which every statement is drawn. */
import { addDays, type DateRange, type IsoDate } from '@counterfoil/calendar';
import {
  fiscalYearDays,
  fiscalYearOf,
  isResult,
  rootOf,
  unitsUnder,
  type Catalog,
  type Days,
} from '@counterfoil/ledger';
import {
  describeAmount,
  isZero,
  multiply,
  negate,
  Sum,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import type { BookPosting, PostingScan, ReportSource } from '../source';
import { flowTraitsOf, roleFinder, unexplainedFlow, type FlowTraits } from './flow-traits';
import { isForeignFlow, partMaker, partsFromPostings, partsFromTotals, type Part } from './parts';
import { ratesOn } from './rates';

export interface Scope {
  /** With the units under it. */
  unit?: string;
  subLedger?: string;
}

export interface Cell extends FlowTraits {
  account: string;
  code?: string;
  contraOf?: string;
  /** `isEarlier`: before the period. `isEarlierYear`: before the fiscal year in which the period ends. */
  isEarlier: boolean;
  isEarlierYear: boolean;
  /** At cost, debit positive. */
  value: Quantity;
  /** The cost before it was converted. */
  paid: Amount;
  /** Of earlier cash in another currency that has no cost: its value when the period began. */
  openingValue?: Quantity;
  /** Of a cash flow in another currency that has no cost: its value on its own day (IAS 7.25). */
  flowValue?: Quantity;
  /** What is held, if that is not the statement's currency, and its market value if it has a price. */
  held?: Amount;
  market?: Quantity;
}

export interface UnexplainedEntry {
  id: string;
  date: IsoDate;
  description: string;
  quantity: Quantity;
}

export interface BookFigures extends Days {
  cells: Cell[];
  unexplained: UnexplainedEntry[];
  warnings: string[];
}

export interface FiguresRequest extends Days, Scope {
  currency: string;
  /**
   * Cash flows are wanted, so stored traits can be used only if they agree with the accounts' current roles.
   */
  needsFlows: boolean;
  /** Where books are summed, all of them, the parent first. Its fiscal year and their prices apply. */
  family?: [ReportSource, ...ReportSource[]];
}

export const unexplainedListedMax = 200;

/** The book's own, or else what most of its postings are counted in. */
export async function currencyOf(source: ReportSource, used?: string[]): Promise<string> {
  return source.catalog.settings?.currency ?? (used ?? (await costCurrencies(source)))[0] ?? '';
}

/** What the book's postings are counted in, the most used first. */
export async function costCurrencies(source: ReportSource): Promise<string[]> {
  const counts = new Map<string, number>();
  for (const { series, count } of (await source.totals([{}], () => true)).flat()) {
    const commodity = series.costCommodity ?? series.commodity;
    counts.set(commodity, (counts.get(commodity) ?? 0) + count);
  }
  return [...counts]
    .sort(([a, these], [b, those]) => those - these || a.localeCompare(b))
    .map(([name]) => name);
}

interface CellMaker {
  /** Up to the last day, cut at the start of the period and of the fiscal year. */
  ranges: DateRange[];
  /** The commodities that were met and have no price. */
  unpriced: Set<string>;
  isBefore: (range: number, date: IsoDate) => boolean;
  valueOf: (amount: Amount) => Quantity;
  cellsOf: (parts: Part[]) => Promise<Cell[]>;
}

export async function cellMaker(
  source: ReportSource,
  { from, to, currency, needsFlows, family = [source] }: FiguresRequest,
): Promise<CellMaker> {
  const { catalog } = source;
  const { settings } = family[0].catalog;
  const yearStart = fiscalYearDays(fiscalYearOf(to, settings), settings).from;
  const ends = [...new Set([from, yearStart, addDays(to, 1)])].sort();
  const ranges = ends.map((end, index): DateRange => ({ begin: ends[index - 1], end }));
  const isBefore = (range: number, date: IsoDate): boolean => (ends[range] ?? '') <= date;
  const roles = roleFinder(catalog);
  const pricedBy: FiguresRequest['family'] = source === family[0] ? [source] : family;
  const rateOf = await ratesOn(to, currency, pricedBy);
  const openingRateOf = needsFlows ? await ratesOn(addDays(from, -1), currency, pricedBy) : undefined;
  const unpriced = new Set<string>();
  const valueOf = ({ quantity, commodity }: Amount): Quantity => {
    const rate = rateOf(commodity);
    if (rate === undefined && !isZero(quantity)) unpriced.add(commodity);
    return rate === '1' ? quantity : multiply(quantity, rate ?? '0');
  };
  const dayRates = new Map<IsoDate | undefined, typeof rateOf>();
  const cellOf = ({
    range,
    account,
    traits,
    commodity,
    quantity: { quantity },
    paidIn,
    cost,
    day,
  }: Part): Cell & Record<keyof FlowTraits, unknown> => {
    const { code, contraOf } = catalog.get('account', account) ?? {};
    const rate = commodity === currency ? undefined : rateOf(commodity);
    const isRetranslated = paidIn !== currency && roles(account) === 'cash' && isBefore(range, from);
    const openingRate = isRetranslated ? openingRateOf?.(paidIn) : undefined;
    const dayRate = dayRates.get(day)?.(paidIn);
    // Spreading the traits would take most of a statement's time.
    return {
      use: traits.use,
      unit: traits.unit,
      stage: traits.stage,
      activity: traits.activity,
      isUnexplained: traits.isUnexplained,
      isPartlyCash: traits.isPartlyCash,
      account,
      code,
      contraOf,
      role: roles(account),
      isEarlier: isBefore(range, from),
      isEarlierYear: isBefore(range, yearStart),
      value: valueOf({ quantity: cost.quantity, commodity: paidIn }),
      paid: { quantity: cost.quantity, commodity: paidIn },
      openingValue: openingRate && multiply(cost.quantity, openingRate),
      flowValue: dayRate && multiply(cost.quantity, dayRate),
      held: commodity === currency ? undefined : { quantity, commodity },
      market: rate && multiply(quantity, rate),
    };
  };
  const cellsOf = async (parts: Part[]): Promise<Cell[]> => {
    for (const { day } of parts)
      if (day !== undefined && day >= from && !dayRates.has(day))
        dayRates.set(day, await ratesOn(day, currency, pricedBy));
    return parts.map(cellOf);
  };
  return { ranges, unpriced, isBefore, valueOf, cellsOf };
}

export async function bookFigures(source: ReportSource, request: FiguresRequest): Promise<BookFigures> {
  const { catalog } = source;
  const { from, to, currency } = request;
  const { ranges, isBefore, valueOf, cellsOf, unpriced } = await cellMaker(source, request);
  const roles = roleFinder(catalog);
  const units = request.unit === undefined ? undefined : unitsUnder(request.unit, catalog);
  const isInScope = scopeTest(request, catalog);

  let parts = request.subLedger === undefined ? await partsFromTotals(source, ranges, units) : undefined;
  const isStale = (part: Part): boolean =>
    !isBefore(part.range, from) &&
    (part.traits.use !== roles.useOf?.(part.account) ||
      (request.needsFlows && part.traits.role !== roles(part.account)));
  const isBeyondTotals = (traits: FlowTraits, paidIn: string): boolean =>
    traits.isPartlyCash === true || isForeignFlow(traits, paidIn, currency);
  const needsEntry = ({ range, traits, paidIn }: Part): boolean =>
    isBeyondTotals(traits, paidIn) && !isBefore(range, from);
  const scanned = (scan: PostingScan): Promise<Part[]> =>
    partsFromPostings(
      source,
      scan,
      isInScope,
      partMaker(ranges, roles, request.needsFlows ? currency : undefined),
    );
  const period = { begin: from, end: addDays(to, 1) };
  const isScanned = parts === undefined || parts.some(isStale);
  if (parts === undefined || isScanned)
    parts = await scanned({ range: { end: period.end }, order: 'recorded', wanted: () => true });
  else if (request.needsFlows && parts.some(needsEntry))
    parts = [
      ...parts.filter((part) => !needsEntry(part)),
      ...(await scanned({
        range: period,
        order: 'date',
        wanted: ({ flow = {}, commodity, costCommodity }) => isBeyondTotals(flow, costCommodity ?? commodity),
      })),
    ];

  const cells = await cellsOf(parts);

  const unexplained = new Map<string, UnexplainedEntry>();
  if (
    request.needsFlows &&
    parts.some(({ range, traits }) => traits.isUnexplained && !isBefore(range, from))
  ) {
    const scan = { range: period, order: 'date' } as const;
    for await (const page of source.postings({
      ...scan,
      wanted: (series) => isScanned || series.flow?.isUnexplained === true,
    })) {
      for (const { id, entry } of page.filter(isInScope)) {
        const rest = unexplainedFlow(entry.postings, flowTraitsOf(entry, roles));
        const { quantity } = rest.reduce((sum, amount) => sum.add(valueOf(amount)), new Sum());
        if (rest.length > 0)
          unexplained.set(id, { id, date: entry.date, description: entry.description, quantity });
      }
      if (unexplained.size > unexplainedListedMax) break;
    }
  }
  const untyped = new Set(
    cells.filter(({ role }) => role === undefined).map(({ account }) => account.split(':', 1)[0]),
  );
  const warnings = [
    ...[...unpriced].map(
      (commodity) =>
        `Amounts in ${commodity || 'no commodity'} are left out: no price leads to ${currency} by ${to}. ${sizeOf(cells, commodity)}`,
    ),
    ...[...untyped].map((account) => `${account ?? ''} has no type or role, and is shown beside equity.`),
  ];
  return { from, to, cells, unexplained: [...unexplained.values()], warnings };
}

function sizeOf(cells: Cell[], commodity: string): string {
  const total = (pick: (cell: Cell) => boolean): Quantity =>
    cells
      .filter((cell) => cell.paid.commodity === commodity && pick(cell))
      .reduce((sum, { paid }) => sum.add(paid.quantity), new Sum()).quantity;
  const [assets, liabilities, income] = [
    total(({ role }) => role !== undefined && rootOf(role) === 'assets'),
    negate(total(({ role }) => role !== undefined && rootOf(role) === 'liabilities')),
    negate(total(({ role, isEarlier, stage }) => isResult(role) && !isEarlier && stage !== 'closing')),
  ].map((quantity) => describeAmount({ quantity, commodity }));
  return `They come to assets of ${assets ?? ''}, liabilities of ${liabilities ?? ''} and net income of ${income ?? ''}.`;
}

export function scopeTest({ unit, subLedger }: Scope, catalog: Catalog): (item: BookPosting) => boolean {
  const units = unit === undefined ? undefined : unitsUnder(unit, catalog);
  return ({ entry, posting }) =>
    posting.kind === undefined &&
    (units?.has(entry.unit ?? '') ?? true) &&
    entry.subLedger === (subLedger ?? entry.subLedger);
}
