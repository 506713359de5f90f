/**
 * The general ledger lists every posting of a period by account, between an opening and a closing balance. Amounts are
 * at cost, as in the trial balance. An account whose costs are in several currencies has a section for each, so that
 * no running balance mixes them. Balances come from period totals, and postings are read a page at a time.
 */
import { addDays, type IsoDate } from '@counterfoil/calendar';
import { isSameOrUnder, weightOf, type Days } from '@counterfoil/ledger';
import {
  add,
  compare,
  isNegative,
  minorPlaces,
  multiply,
  negate,
  subtract,
  Sum,
  withPlaces,
  type Quantity,
} from '@counterfoil/money';
import { compareText, plural } from '@counterfoil/text';
import type { BookPosting, ItemKey, ReportSource } from '../source';
import { ratesOn } from './rates';

export interface LedgerRequest extends Days {
  /** What the closing balances are valued in. */
  currency: string;
  /** With those under it. */
  account?: string;
}

/** Balances are debit positive. */
export interface LedgerSection {
  account: string;
  code?: string;
  currency: string;
  opening: Quantity;
  closing: Quantity;
  /** The closing balance in the report's currency, at the last day's rate. Null if there is no rate. */
  value: Quantity | null;
}

export interface Sides {
  debit: Quantity;
  credit: Quantity;
}

export interface GeneralLedger extends LedgerRequest {
  sections: LedgerSection[];
  /** The sums of the accounts' closing values, which are the totals of the trial balance. */
  totals: Sides;
  warnings: string[];
}

export interface LedgerLine extends Sides {
  item: BookPosting;
  balance: Quantity;
}

/** Where a reading goes on: the index of a section, the last posting read in it, and its sums so far. */
export interface LedgerPlace extends Sides {
  section: number;
  after?: ItemKey;
}

/** Some lines of a section. Its first part may have none, and its last has the sums of all its lines. */
export interface LedgerPart<Line = LedgerLine> {
  section: LedgerSection;
  isFirst: boolean;
  lines: Line[];
  sums?: Sides;
  /** On the part at which the limit was reached. */
  next?: LedgerPlace;
}

const shown = (quantity: Quantity, currency: string): Quantity => withPlaces(quantity, minorPlaces(currency));

/** An account that has no balance and no posting in the period is left out. */
export async function generalLedger(source: ReportSource, request: LedgerRequest): Promise<GeneralLedger> {
  const { from, to, currency, account: root } = request;
  const [earlier = [], during = []] = await source.totals(
    [{ end: from }, { begin: from, end: addDays(to, 1) }],
    ({ account }) => root === undefined || isSameOrUnder(account, root),
  );
  const sums = new Map<
    string,
    { account: string; paidIn: string; opening: Sum; closing: Sum; count: number }
  >();
  let virtualCount = 0;
  for (const totals of [earlier, during])
    for (const { series, quantity, cost, count } of totals) {
      if (series.kind !== 'real') {
        if (totals === during) virtualCount += count;
        continue;
      }
      const { account, costCommodity: paidIn = series.commodity } = series;
      const key = `${account}\0${paidIn}`;
      const own = sums.get(key) ?? { account, paidIn, opening: new Sum(), closing: new Sum(), count: 0 };
      sums.set(key, own);
      const weight = series.costCommodity === undefined ? quantity : cost;
      own.closing.addSum(weight);
      if (totals === earlier) own.opening.addSum(weight);
      else own.count += count;
    }
  const rateOf = await ratesOn(to, currency, [source]);
  const sections = [...sums.values()]
    .filter(({ opening, count }) => count > 0 || opening.sign !== 0)
    .map(({ account, paidIn, opening, closing }): LedgerSection => {
      const rate = closing.sign === 0 ? '0' : rateOf(paidIn);
      return {
        ...{ account, code: source.catalog.get('account', account)?.code, currency: paidIn },
        ...{ opening: shown(opening.quantity, paidIn), closing: shown(closing.quantity, paidIn) },
        value: rate === undefined ? null : shown(multiply(closing.quantity, rate), currency),
      };
    })
    .sort(
      (a, b) =>
        compareText(a.code ?? '~', b.code ?? '~') ||
        compareText(a.account, b.account) ||
        compareText(a.currency, b.currency),
    );
  return {
    ...request,
    sections,
    totals: totalsOf(sections, currency),
    warnings: warningsOf(sections, virtualCount, request),
  };
}

function totalsOf(sections: LedgerSection[], currency: string): Sides {
  const byAccount = new Map<string, Quantity>();
  for (const { account, value } of sections)
    byAccount.set(account, add(byAccount.get(account) ?? '0', value ?? '0'));
  const [debit, credit] = [new Sum(), new Sum()];
  for (const value of byAccount.values())
    if (isNegative(value)) credit.add(value, -1);
    else debit.add(value);
  return { debit: shown(debit.quantity, currency), credit: shown(credit.quantity, currency) };
}

function warningsOf(
  sections: LedgerSection[],
  virtualCount: number,
  { currency, to }: LedgerRequest,
): string[] {
  const unpriced = new Set(
    sections.filter(({ value }) => value === null).map((own) => own.currency || 'no commodity'),
  );
  const warnings: string[] = [];
  if (unpriced.size > 0)
    warnings.push(
      `The balances in ${[...unpriced].join(', ')} are listed, but are not in the totals: no price leads to ${currency} by ${to}.`,
    );
  if (virtualCount > 0)
    warnings.push(
      `Left out, as in the trial balance: ${plural(virtualCount, 'virtual posting')}. The register has them.`,
    );
  return warnings;
}

const start: LedgerPlace = { section: 0, debit: '0', credit: '0' };

/** `limit` counts lines, and sections without any. */
export async function* ledgerParts(
  source: ReportSource,
  { sections, from, to }: GeneralLedger,
  { place = start, limit = Infinity }: { place?: LedgerPlace; limit?: number } = {},
): AsyncIterable<LedgerPart> {
  let room = limit;
  for (const [index, section] of sections.entries()) {
    if (index < place.section) continue;
    const { account, currency } = section;
    let { after, debit, credit } = index === place.section ? place : start;
    let isFirst = after === undefined;
    const pages = source.postings({
      ...{ range: { begin: from, end: addDays(to, 1) }, order: 'date', after },
      wanted: (series) =>
        series.account === account &&
        series.kind === 'real' &&
        (series.costCommodity ?? series.commodity) === currency,
    });
    for await (const page of pages) {
      const lines = page.slice(0, room).map((item): LedgerLine => {
        const own = sidesOf(weightOf(item.posting).quantity, currency);
        [debit, credit] = [add(debit, own.debit), add(credit, own.credit)];
        after = { when: item.when, position: item.position, index: item.index };
        return { item, ...own, balance: shown(add(section.opening, subtract(debit, credit)), currency) };
      });
      room -= lines.length;
      const next = lines.length < page.length ? { section: index, after, debit, credit } : undefined;
      yield { section, isFirst, lines, next };
      if (next !== undefined) return;
      isFirst = false;
    }
    checkClosing(section, { debit, credit }, to);
    if (isFirst) room--;
    const next = room <= 0 && index + 1 < sections.length ? { ...start, section: index + 1 } : undefined;
    const sums = { debit: shown(debit, currency), credit: shown(credit, currency) };
    yield { section, isFirst, lines: [], sums, next };
    if (next !== undefined) return;
  }
}

function sidesOf(quantity: Quantity, currency: string): Sides {
  const [debit, credit] = isNegative(quantity) ? ['0', negate(quantity)] : [quantity, '0'];
  return { debit: shown(debit, currency), credit: shown(credit, currency) };
}

/** Totals and postings are stored apart, so each checks the other. */
function checkClosing(
  { account, opening, closing }: LedgerSection,
  { debit, credit }: Sides,
  to: IsoDate,
): void {
  const reached = add(opening, subtract(debit, credit));
  if (compare(reached, closing) !== 0)
    throw new Error(`The postings of ${account} lead to ${reached} on ${to}, but its totals to ${closing}`);
}
