/** An invoice or bill from draft to approval. */
import { addDays, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { refuse } from '@counterfoil/ledger';
import { isNegative, type Quantity } from '@counterfoil/money';
import {
  bills,
  partsOf,
  postChange,
  tradesOn,
  type Priced,
  type Trade,
  type TradeLine,
} from '@counterfoil/open-items';
import { billOrder } from '@counterfoil/orders';
import { partiesOn } from '@counterfoil/parties';
import { applyAwaiting } from '@counterfoil/payments';
import {
  activeMaster,
  addTo,
  currenciesOf,
  documentFor,
  newDocument,
  nextNumber,
  rateOn,
  reach,
  type Dated,
  type DraftEdit,
  type Side,
  type UnitOfWork,
} from '@counterfoil/records';
import { StockRun } from '@counterfoil/stock';
import { keepAsIssued, takeBookCurrency, warnOfMixedMethods } from './issuing';
import { addCosts } from './added-costs';
import { followArrival } from './late-receipts';
import { dateOnApproval, postedAtOnce, undatedMark } from './own-date';
import { price } from './pricing';
import { amend, withBookDefaults, type TradeInput } from './terms';

export const titles: Record<Side, string> = { sale: 'Invoice', purchase: 'Bill' };

/** Not yet saved. */
export function draftTrade(work: UnitOfWork, side: Side, input: TradeInput): Trade {
  const kind = tradesOn(side);
  const { currency, bookCurrency } = currenciesOf(work, input.currency);
  const trade: Trade = Object.assign(newDocument(work, kind, 'draft', input.date ?? work.today, input), {
    side,
    ...undatedMark(side, input.date),
    party: '',
    partyName: '',
    currency,
    bookCurrency,
    terms: 'on-receipt',
    method: work.catalog.settings?.method ?? 'cash',
    progress: '1',
    accounts: { cash: '', control: '', deferred: '' },
    lines: [],
    net: '0',
    tax: '0',
    gross: '0',
    open: '0',
    paid: '0',
    settlements: [],
    held: [],
    history: [],
    movements: [],
  });
  amend(work, trade, input);
  return trade;
}

export function createTrade(
  work: UnitOfWork,
  side: Side,
  input: TradeInput,
  order?: { id: string; contract?: string },
): Trade {
  const trade = draftTrade(work, side, side === 'sale' ? withBookDefaults(work, input) : input);
  if (order !== undefined) [trade.order, trade.contract] = [order.id, order.contract];
  if (side === 'purchase') trade.number = nextNumber(work, bills, trade);
  checkOrderLines(trade);
  const date = postedAtOnce(trade, input);
  if (date !== undefined) takeEffect(work, trade, { date });
  else {
    price(work, trade, trade.date);
    work.save(tradesOn(side), trade, 'create');
  }
  return trade;
}

export function editTrade(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: TradeInput,
  action: DraftEdit = 'edit',
): void {
  const trade = documentFor(work, tradesOn(side), name, action);
  const lines = action === 'edit' ? input.lines : [...trade.lines, ...(input.lines ?? [])];
  if (
    trade.order !== undefined &&
    ((input.party ?? trade.party) !== trade.party || (input.currency ?? trade.currency) !== trade.currency)
  )
    refuse('wrong_party', 'the bill of an order keeps its vendor and currency');
  if (input.date !== undefined) {
    reach(trade, 'draft', (trade.date = input.date));
    delete trade.isUndated;
  }
  amend(work, trade, { ...input, lines });
  checkOrderLines(trade);
  price(work, trade, trade.date);
  const date = postedAtOnce(trade, input);
  if (date !== undefined) takeEffect(work, trade, { date });
  else work.save(tradesOn(side), trade, action);
}

export function checkTotal({ lines, gross }: Priced): void {
  if (lines.length === 0 || isNegative(gross))
    refuse('empty_document', 'it needs a line, and a total that is not below zero', 'lines');
}

export function approveTrade(
  work: UnitOfWork,
  side: Side,
  name: string,
  input: Dated & { rate?: Quantity; progress?: Quantity },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'approve');
  amend(work, trade, { rate: input.rate, progress: input.progress });
  takeEffect(work, trade, input);
}

/** Fixes the number, rate, tax and due date, moves the goods, and posts. */
export function takeEffect(work: UnitOfWork, trade: Trade, input: Dated): void {
  const { side } = trade;
  const date = work.openDate(input.date);
  if (trade.taxPoint === undefined) dateOnApproval(trade, date);
  keepAsIssued(work, trade, activeMaster(work, partiesOn(side), trade.party, 'party'));
  takeBookCurrency(work, trade);
  warnOfMixedMethods(work, trade);
  trade.rate = rateOn(work, trade, date, trade.rate);
  if (!trade.isStated) {
    price(work, trade, trade.date);
    checkTotal(trade);
  }
  trade.number ??= nextNumber(work, tradesOn(side), trade);
  if (trade.terms !== undefined) trade.dueDate = dueDateOf(trade.date, trade.terms);
  if (work.catalog.settings?.strict) checkPostable(work, trade);
  moveGoods(work, trade, date);
  reach(trade, 'approved', date);
  postChange(work, trade, { action: 'approve', date, title: titles[side] });
  applyAwaiting(work, trade);
}

function moveGoods(work: UnitOfWork, trade: Trade, date: IsoDate): void {
  const isForeign = trade.currency !== trade.bookCurrency;
  const parts =
    isForeign || trade.side === 'purchase' || trade.lines.some(({ stock }) => stock) ? partsOf(trade) : [];
  const costs = new Map<TradeLine, Quantity>();
  for (const { type, line, value } of parts) {
    if (type === 'net' && isForeign) line.value = value;
    if (type === 'net' || type === 'cost') addTo(costs, line, value);
  }
  const costOf = (line: TradeLine): Quantity => costs.get(line) ?? '0';
  const run = new StockRun(work, trade, date).expect(trade.lines.map(({ stock, item }) => stock && item));
  for (const [index, line] of trade.lines.entries()) {
    if (line.stock === undefined) continue;
    const goods = { ...line, line: index, item: line.item ?? '' };
    line.stock.cost = trade.side === 'sale' ? run.issue(goods, line.quantity) : costOf(line);
    if (trade.side === 'purchase' && line.orderLine === undefined)
      run.receive(goods, line.quantity, line.stock.cost);
  }
  trade.movements = run.finish();
  billOrder(work, trade, date, 'approve');
  if (trade.side === 'sale') return;
  if (trade.movements.length > 0) followArrival(work, date);
  addCosts(work, trade, date, costOf);
}

function checkOrderLines({ order, lines }: Trade): void {
  const index = lines.findIndex(({ orderLine }) => orderLine !== undefined);
  if (order === undefined && index >= 0)
    refuse('invalid_request', 'only a bill made from an order takes it', `lines[${index}].orderLine`);
}

/**
 * Checks that the accounts take postings. Under the cash method approval posts nothing, so the fault would
 * otherwise show only at payment.
 */
function checkPostable({ catalog }: UnitOfWork, { lines }: Trade): void {
  for (const [index, { account }] of lines.entries()) {
    const { role, locked, inactive } = catalog.get('account', account) ?? {};
    if (role === undefined || locked || inactive)
      refuse(
        role === undefined ? 'unknown_account' : locked ? 'account_locked' : 'account_inactive',
        `${account} takes no postings`,
        `lines[${index}].account`,
      );
  }
}

function dueDateOf(date: IsoDate, terms: string): IsoDate {
  const due = addDays(date, terms === 'on-receipt' ? 0 : Number(terms.slice('net-'.length)));
  return isIsoDate(due) ? due : refuse('invalid_request', 'they end after the year 9999', 'terms');
}
