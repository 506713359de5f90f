/** What a book holds at the end of a day, in the form that another book takes as its opening balances. */
import { addDays } from '@counterfoil/calendar';
import {
  isDebitNormal,
  isResult,
  retainedEarningsOf,
  weightOf,
  type Catalog,
  type OpeningBalances,
  type OpeningHolding,
  type Role,
} from '@counterfoil/ledger';
import { Balance, isZero, negate, negateAmount, Sum, withPlaces, type Amount } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { checkRowCount } from '../balance';
import { endOfDay } from '../market';
import type { ReportSource } from '../source';
import { cellMaker, scopeTest, type BookFigures, type FiguresRequest } from './figures';
import { isOfRevaluation, roleFinder } from './flow-traits';
import { isNil, Sheet } from './sheet';

const isRetained = (role: Role | undefined): boolean => isResult(role) || role === 'dividends';

/** At cost and as plain money, with all earnings retained. */
export function closingBalances(figures: BookFigures, currency: string, catalog: Catalog): OpeningBalances {
  const retained = retainedEarningsOf(catalog);
  const cells = figures.cells.map((cell) => (isRetained(cell.role) ? { ...cell, account: retained } : cell));
  const sheet = new Sheet([{ ...figures, cells }]);
  const balances = sheet
    .accounts(() => true)
    .map(
      ({ account, values: [value = '0'] }) =>
        [account, isDebitNormal(account, catalog) ? value : negate(value)] as const,
    );
  // Unit prices may leave fractions of a cent.
  const isOff = !isNil(sheet.sum(() => true));
  return {
    date: addDays(figures.to, 1),
    currency,
    balances: Object.fromEntries(balances),
    absorbsDifference: isOff || undefined,
  };
}

/**
 * The closing balances with the quantities, costs and lots behind them, and their last prices. A cost in another
 * currency stays in it, unless `convertsCosts`; one that has no price always does.
 */
export async function carriedForward(
  source: ReportSource,
  figures: BookFigures,
  request: FiguresRequest & { convertsCosts: boolean },
): Promise<OpeningBalances> {
  const { catalog } = source;
  const { currency, convertsCosts, to } = request;
  const { valueOf } = await cellMaker(source, request);
  const isConverted = ({ commodity }: Amount): boolean =>
    commodity === currency || (convertsCosts && !isZero(valueOf({ quantity: '1', commodity })));
  const costOf = (paid: Amount): Amount =>
    isConverted(paid) ? { quantity: valueOf(paid), commodity: currency } : paid;
  const cells = figures.cells.filter(({ paid }) => isConverted(paid));
  const opening = closingBalances({ ...figures, cells }, currency, catalog);

  const isMoney = ({ commodity }: Amount): boolean =>
    commodity === currency || commodity === catalog.settings?.currency;
  const holdings: OpeningHolding[] = [];
  for (const { account, amount, paid, lot, isEarnings } of await heldOn(source, request)) {
    const cost = costOf(paid);
    const isBare =
      isZero(amount.quantity) || (amount.commodity === paid.commodity && (isMoney(amount) || isEarnings));
    if (isBare && (cost.commodity === currency || isZero(cost.quantity))) continue;
    const held = isBare ? cost : amount;
    const signed = (own: Amount): Amount => (isDebitNormal(account, catalog) ? own : negateAmount(own));
    const hasCost = held.commodity !== cost.commodity;
    holdings.push({
      account,
      amount: signed(held),
      cost: hasCost ? signed(cost) : undefined,
      lot: isBare ? undefined : lot,
    });
    if (cost.commodity === currency) opening.balances[account] ??= '0';
  }
  if (holdings.length === 0) return opening;
  const weights = Balance.of(figures.cells.map(({ paid }) => costOf(paid)));
  const commodities = new Set(
    holdings.flatMap(({ amount, cost = amount }) => [amount.commodity, cost.commodity]),
  );
  const prices = (await source.latestPrices(endOfDay(to)))
    .filter(({ source: origin }) => origin === 'quote' || catalog.settings?.valuation !== 'hledger')
    .filter(
      ({ commodity, price }) =>
        commodities.has(commodity) || (price.commodity !== currency && commodities.has(price.commodity)),
    )
    .map(({ date, time, commodity, price }) => ({ date, time, commodity, price }));
  return {
    ...opening,
    holdings,
    prices: prices.length > 0 ? prices : undefined,
    absorbsDifference: weights.amounts().length > 0 || undefined,
  };
}

interface Held extends Pick<OpeningHolding, 'account' | 'amount' | 'lot'> {
  paid: Amount;
  isEarnings?: true;
}

interface HeldTotal {
  held: Held;
  quantity: Sum;
  cost: Sum;
}

/** All that is not plain money of the currency, debit positive. Totals do not tell lots apart, so it reads postings. */
async function heldOn(source: ReportSource, request: FiguresRequest): Promise<Held[]> {
  const { catalog } = source;
  const { currency, to } = request;
  const [roles, isInScope, retained] = [
    roleFinder(catalog),
    scopeTest(request, catalog),
    retainedEarningsOf(catalog),
  ];
  const found = new Map<string, HeldTotal>();
  for await (const page of source.postings({
    range: { end: addDays(to, 1) },
    order: 'date',
    wanted: ({ commodity, costCommodity = commodity }) =>
      commodity !== currency || costCommodity !== currency,
  })) {
    for (const { posting } of page.filter(isInScope)) {
      const paid = weightOf(posting);
      const { account, amount, lot } = posting;
      const held: Held = isRetained(roles(account))
        ? { account: retained, amount: paid, paid, isEarnings: true }
        : { account, amount, paid, lot: lot && { price: lot.price, date: lot.date, note: lot.note } };
      const { price, date, note } = held.lot ?? {};
      const lotKey = [price && withPlaces(price.quantity, 0), price?.commodity, date, note];
      const key = JSON.stringify([held.account, held.amount.commodity, paid.commodity, lotKey]);
      const known = found.get(key) ?? { held, quantity: new Sum(), cost: new Sum() };
      known.quantity.add(held.amount.quantity);
      known.cost.add(paid.quantity);
      found.set(key, known);
    }
    checkRowCount(found.size);
  }
  await addRevaluations(source, request, [...found.values()]);
  return [...found]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, { held, quantity, cost }]) => ({
      ...held,
      amount: { ...held.amount, quantity: quantity.quantity },
      paid: { ...held.paid, quantity: cost.quantity },
    }));
}

/** The new book will not reverse the last day's revaluation, so foreign money opens at its revalued cost. */
async function addRevaluations(
  source: ReportSource,
  request: FiguresRequest,
  totals: HeldTotal[],
): Promise<void> {
  const { currency, to } = request;
  const isInScope = scopeTest(request, source.catalog);
  const costs = new Map(
    totals
      .filter(({ held, quantity }) => held.paid.commodity === currency && quantity.sign !== 0)
      .map(({ held, cost }) => [held.account, cost]),
  );
  for await (const page of source.postings({
    range: { end: addDays(to, 1) },
    order: 'date',
    wanted: ({ account, commodity }) => commodity === currency && costs.has(account),
  })) {
    for (const { entry, posting } of page.filter(isInScope))
      if (isOfRevaluation(entry)) costs.get(posting.account)?.add(posting.amount.quantity);
  }
}
