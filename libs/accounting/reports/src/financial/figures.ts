/** A book's totals for one period, in one currency, from which every statement is drawn. */
import { addDays, type DateRange, type IsoDate } from '@counterfoil/calendar';
import {
  fiscalYearDays,
  fiscalYearOf,
  roleOf,
  weightOf,
  type Catalog,
  type Days,
  type Role,
} from '@counterfoil/ledger';
import {
  divide,
  isZero,
  multiply,
  round,
  Sum,
  withPlaces,
  type Amount,
  type Quantity,
} from '@counterfoil/money';
import { bookEnvironment } from '../environment';
import { endOfDay, Markets } from '../market';
import { indexOfRange, type BookPosting, type ReportSource } from '../source';
import { flowTraitsOf, unexplainedFlow, type FlowTraits, type RoleFinder } from './flow-traits';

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
}

interface Part {
  range: number;
  account: string;
  traits: FlowTraits;
  commodity: string;
  quantity: Sum;
  paidIn: string;
  cost: Sum;
}

export const unexplainedListedMax = 200;
const ratePlaces = 12;

export function roleFinder(catalog: Catalog): RoleFinder {
  const known = new Map<string, Role | undefined>();
  return (account) =>
    (known.has(account) ? known : known.set(account, roleOf(account, catalog))).get(account);
}

/** The book's own, or else what most of its postings are counted in. */
export async function currencyOf(source: ReportSource): Promise<string> {
  const own = source.catalog.settings?.currency;
  if (own !== undefined) return own;
  const counts = new Map<string, number>();
  for (const { series, count } of (await source.totals([{}], () => true)).flat()) {
    const commodity = series.costCommodity ?? series.commodity;
    counts.set(commodity, (counts.get(commodity) ?? 0) + count);
  }
  return [...counts].sort(([a, these], [b, those]) => those - these || a.localeCompare(b))[0]?.[0] ?? '';
}

interface CellMaker {
  /** Up to the last day, cut at the start of the period and of the fiscal year. */
  ranges: DateRange[];
  /** The commodities that were met and have no price. */
  unpriced: Set<string>;
  isBefore: (range: number, date: IsoDate) => boolean;
  valueOf: (amount: Amount) => Quantity;
  cellOf: (part: Part) => Cell;
}

export async function cellMaker(
  source: ReportSource,
  { from, to, currency }: Days & { currency: string },
): Promise<CellMaker> {
  const { catalog } = source;
  const yearStart = fiscalYearDays(fiscalYearOf(to, catalog.settings), catalog.settings).from;
  const ends = [...new Set([from, yearStart, addDays(to, 1)])].sort();
  const ranges = ends.map((end, index): DateRange => ({ begin: ends[index - 1], end }));
  const isBefore = (range: number, date: IsoDate): boolean => (ends[range] ?? '') <= date;
  const roles = roleFinder(catalog);
  const rateOf = await ratesOn(to, currency, source);
  const unpriced = new Set<string>();
  const valueOf = ({ quantity, commodity }: Amount): Quantity => {
    const rate = rateOf(commodity);
    if (rate === undefined && !isZero(quantity)) unpriced.add(commodity);
    return rate === '1' ? quantity : multiply(quantity, rate ?? '0');
  };
  const cellOf = ({
    range,
    account,
    traits,
    commodity,
    quantity: { quantity },
    paidIn,
    cost,
  }: Part): Cell => {
    const { code, contraOf } = catalog.get('account', account) ?? {};
    const rate = commodity === currency ? undefined : rateOf(commodity);
    return {
      ...traits,
      account,
      code,
      contraOf,
      role: roles(account),
      isEarlier: isBefore(range, from),
      isEarlierYear: isBefore(range, yearStart),
      value: valueOf({ quantity: cost.quantity, commodity: paidIn }),
      held: commodity === currency ? undefined : { quantity, commodity },
      market: rate && multiply(quantity, rate),
    };
  };
  return { ranges, unpriced, isBefore, valueOf, cellOf };
}

export async function bookFigures(source: ReportSource, request: FiguresRequest): Promise<BookFigures> {
  const { catalog } = source;
  const { from, to, currency } = request;
  const { ranges, isBefore, valueOf, cellOf, unpriced } = await cellMaker(source, request);
  const roles = roleFinder(catalog);
  const units = unitsUnder(request.unit, catalog);
  const isInScope = scopeTest(request, catalog);

  let parts = request.subLedger === undefined ? await partsFromTotals(source, ranges, units) : undefined;
  const isStale = (part: Part): boolean =>
    !isBefore(part.range, from) && part.traits.role !== roles(part.account);
  const isScanned = parts === undefined || (request.needsFlows && parts.some(isStale));
  if (parts === undefined || isScanned) parts = await partsFromPostings(source, ranges, isInScope, roles);

  const cells = parts.map(cellOf);

  const unexplained = new Map<string, UnexplainedEntry>();
  if (
    request.needsFlows &&
    parts.some(({ range, traits }) => traits.isUnexplained && !isBefore(range, from))
  ) {
    const scan = { range: { begin: from, end: addDays(to, 1) }, order: 'date' } as const;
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
        `Amounts in ${commodity || 'no commodity'} are left out: no price leads to ${currency} by ${to}.`,
    ),
    ...[...untyped].map((account) => `${account ?? ''} has no type or role, and is shown beside equity.`),
  ];
  return { from, to, cells, unexplained: [...unexplained.values()], warnings };
}

export function scopeTest({ unit, subLedger }: Scope, catalog: Catalog): (item: BookPosting) => boolean {
  const units = unitsUnder(unit, catalog);
  return ({ entry, posting }) =>
    posting.kind === undefined &&
    (units?.has(entry.unit ?? '') ?? true) &&
    entry.subLedger === (subLedger ?? entry.subLedger);
}

function unitsUnder(unit: string | undefined, catalog: Catalog): Set<string> | undefined {
  const units = unit === undefined ? undefined : new Set([unit]);
  for (const known of units ?? [])
    for (const [prefix, { parent }] of catalog.all('unit')) if (parent === known) units?.add(prefix);
  return units;
}

/** Undefined if the source's totals carry no cash-flow traits. */
async function partsFromTotals(
  source: ReportSource,
  ranges: DateRange[],
  units: Set<string> | undefined,
): Promise<Part[] | undefined> {
  const totals = await source.totals(
    ranges,
    ({ kind, flow }) => kind === 'real' && (flow === undefined || (units?.has(flow.unit ?? '') ?? true)),
  );
  if (totals.some((inRange) => inRange.some(({ series }) => series.flow === undefined))) return undefined;
  return totals.flatMap((inRange, range) =>
    inRange.map(({ series: { account, commodity, costCommodity, flow = {} }, quantity, cost }) => ({
      ...{ range, account, traits: flow, commodity, quantity },
      ...{ paidIn: costCommodity ?? commodity, cost: costCommodity === undefined ? quantity : cost },
    })),
  );
}

/** A posting as a part by itself. An entry's traits are worked out once for postings in a row. */
export function partMaker(ranges: DateRange[], roles: RoleFinder): (item: BookPosting) => Part {
  let last: { position: number; traits: FlowTraits[] } | undefined;
  return ({ entry, posting, position, index, when }) => {
    if (last?.position !== position) last = { position, traits: flowTraitsOf(entry, roles) };
    const [weight, { account, amount }] = [weightOf(posting), posting];
    return {
      range: indexOfRange(ranges, when),
      account,
      traits: last.traits[index] ?? {},
      commodity: amount.commodity,
      quantity: new Sum().add(amount.quantity),
      paidIn: weight.commodity,
      cost: new Sum().add(weight.quantity),
    };
  };
}

async function partsFromPostings(
  source: ReportSource,
  ranges: DateRange[],
  isInScope: (item: BookPosting) => boolean,
  roles: RoleFinder,
): Promise<Part[]> {
  const parts = new Map<string, Part>();
  const partOf = partMaker(ranges, roles);
  for await (const page of source.postings({
    range: { end: ranges.at(-1)?.end },
    order: 'recorded',
    wanted: () => true,
  })) {
    for (const item of page.filter(isInScope)) {
      const part = partOf(item);
      const key = JSON.stringify([part.range, part.account, part.traits, part.commodity, part.paidIn]);
      const known = parts.get(key);
      known?.quantity.addSum(part.quantity);
      known?.cost.addSum(part.cost);
      parts.set(key, known ?? part);
    }
  }
  return [...parts.values()];
}

/** One decimal rate for each commodity, so that what balanced before it was converted still does. */
async function ratesOn(
  date: IsoDate,
  currency: string,
  source: ReportSource,
): Promise<(commodity: string) => Quantity | undefined> {
  const { catalog } = source;
  const markets = await Markets.of(source, {
    rules: catalog.settings?.valuation ?? 'ledger',
    environment: bookEnvironment(catalog, date),
  });
  const market = markets.at(endOfDay(date), await source.latestPrices(endOfDay(date)));
  const rates = new Map<string, Quantity | undefined>([[currency, '1']]);
  return (commodity) => {
    if (!rates.has(commodity)) {
      const rate = market.rate({ commodity }, currency);
      rates.set(
        commodity,
        rate?.commodity === currency
          ? withPlaces(round(divide(rate.numerator, rate.denominator), ratePlaces), 0)
          : undefined,
      );
    }
    return rates.get(commodity);
  };
}
