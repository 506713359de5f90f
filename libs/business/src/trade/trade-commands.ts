/** An invoice or bill from draft to approval, and its void. */
import { addDays, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import type { Method, Role } from '@counterfoil/ledger';
import { isZero, subtract, type Quantity } from '@counterfoil/money';
import { accountOr, namedAccount, usualAccount } from '../accounts';
import {
  annotate,
  dateFrom,
  documentFor,
  isLive,
  lastDateOf,
  nameOf,
  newDocument,
  reach,
  type Annotated,
  type Dated,
  type Side,
} from '../document';
import { exceeds, isPositive, Minor, sum } from '../figures';
import { applyAwaiting } from '../funds/allocations';
import { activeMaster } from '../masters/master';
import { partiesOn } from '../masters/parties';
import { checkFraction } from '../masters/tax-codes';
import { nextNumber } from '../numbering';
import { bindContract } from '../orders/estimates';
import { billOrder } from '../orders/order-billing';
import { currenciesOf, rateOn } from '../rates';
import type { Work } from '../records/work';
import { refuse } from '../refusal';
import { StockRun } from '../stock/stock-run';
import { partsOf } from './parts';
import { completeLines, price } from './pricing';
import { restate } from './restate';
import { addSettlement } from './settlements';
import { standingOf } from './standing';
import { bills, referenceIndex, tradesOn, type LineInput, type Priced, type Trade } from './trade';

export interface TradeInput
  extends Annotated, Dated, Pick<Priced, 'pricesIncludeTax' | 'discount' | 'discountPercent'> {
  party?: string;
  reference?: string;
  terms?: string;
  dueDate?: IsoDate;
  method?: Method;
  progress?: Quantity;
  currency?: string;
  rate?: Quantity;
  contract?: string;
  accounts?: Partial<Trade['accounts']>;
  lines?: LineInput[];
  /** Takes a bill although the vendor has another with its reference. */
  force?: boolean;
  /** Submits and approves it at once, on its date. */
  approve?: boolean;
}

export const titles: Record<Side, string> = { sale: 'Invoice', purchase: 'Bill' };

const accountRoles: Record<Side, [keyof Trade['accounts'], Role][]> = {
  sale: [
    ['cash', 'cash'],
    ['control', 'receivables'],
    ['deferred', 'deferred-revenue'],
  ],
  purchase: [
    ['cash', 'cash'],
    ['control', 'payables'],
    ['deferred', 'prepaid'],
  ],
};

/** Not yet saved. */
export function draftTrade(work: Work, side: Side, input: TradeInput): Trade {
  const kind = tradesOn(side);
  const { currency, bookCurrency } = currenciesOf(work, input.currency);
  const trade: Trade = Object.assign(newDocument(work, kind, 'draft', input.date ?? work.today, input), {
    side,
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
  work: Work,
  side: Side,
  input: TradeInput,
  order?: { id: string; contract?: string },
): Trade {
  const trade = draftTrade(work, side, input);
  if (order !== undefined) [trade.order, trade.contract] = [order.id, order.contract];
  if (side === 'purchase') trade.number = nextNumber(work, bills, trade);
  checkOrderLines(trade);
  price(work, trade, trade.date);
  if (input.approve) takeEffect(work, trade, { date: trade.date });
  else work.save(tradesOn(side), trade, 'create');
  return trade;
}

export function editTrade(
  work: Work,
  side: Side,
  name: string,
  input: TradeInput,
  action: 'edit' | 'add-lines' = 'edit',
): void {
  const trade = documentFor(work, tradesOn(side), name, action);
  const lines = action === 'edit' ? input.lines : [...trade.lines, ...(input.lines ?? [])];
  if (
    trade.order !== undefined &&
    ((input.party ?? trade.party) !== trade.party || (input.currency ?? trade.currency) !== trade.currency)
  )
    refuse('wrong_party', 'the bill of an order keeps its vendor and currency');
  if (input.date !== undefined) reach(trade, 'draft', (trade.date = input.date));
  amend(work, trade, { ...input, lines });
  checkOrderLines(trade);
  price(work, trade, trade.date);
  if (input.approve) takeEffect(work, trade, { date: trade.date });
  else work.save(tradesOn(side), trade, action);
}

export function checkTotal({ lines, gross }: Priced): void {
  if (lines.length === 0 || !isPositive(gross))
    refuse('empty_document', 'it needs a line, and a total above zero', 'lines');
}

export function approveTrade(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { rate?: Quantity; progress?: Quantity },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'approve');
  amend(work, trade, { rate: input.rate, progress: input.progress });
  takeEffect(work, trade, input);
}

/** Fixes the number, rate, tax and due date, moves the goods, and posts. */
export function takeEffect(work: Work, trade: Trade, input: Dated): void {
  const { side } = trade;
  const date = (trade.date = work.openDate(input.date));
  trade.partyName = activeMaster(work, partiesOn(side), trade.party, 'party').name;
  if (!trade.isStated) {
    price(work, trade, date);
    checkTotal(trade);
  }
  trade.rate = rateOn(work, trade, date, trade.rate);
  trade.number ??= nextNumber(work, tradesOn(side), trade);
  if (trade.terms !== undefined) trade.dueDate = dueDateOf(date, trade.terms);
  if (work.catalog.settings?.strict) checkPostable(work, trade);
  const parts =
    trade.currency !== trade.bookCurrency || trade.lines.some(({ stock }) => stock) ? partsOf(trade) : [];
  const run = new StockRun(work, trade, date).expect(trade.lines.map(({ stock, item }) => stock && item));
  for (const { type, line, lineIndex, value } of parts) {
    if (type !== 'net') continue;
    if (trade.currency !== trade.bookCurrency) line.value = value;
    if (line.stock === undefined) continue;
    const goods = { ...line, line: lineIndex, item: line.item ?? '' };
    if (side === 'sale') line.stock.cost = run.issue(goods, line.quantity);
    else {
      line.stock.cost = sum(
        parts.map((part) => (part.line === line && part.type === 'cost' ? part.value : undefined)),
        value,
      );
      if (line.orderLine === undefined) run.receive(goods, line.quantity, line.stock.cost);
    }
  }
  trade.movements = run.finish();
  billOrder(work, trade, date, 'approve');
  reach(trade, 'approved', date);
  restate(work, trade, { action: 'approve', date, title: titles[side] });
  applyAwaiting(work, trade);
}

export function setProgress(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { progress: Quantity },
): Trade {
  const trade = documentFor(work, tradesOn(side), name, 'progress');
  amend(work, trade, { progress: input.progress });
  const date = dateFrom(work, input.date, trade.date, 'its approval');
  restate(work, trade, { action: 'progress', date, title: 'Progress on' });
  return trade;
}

export function writeOff(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { amount?: Quantity; account?: string; reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'write-off');
  const date = dateFrom(work, input.date, trade.date, 'its approval');
  const amount = new Minor(trade.currency).positive(input.amount ?? trade.open, 'amount');
  const account =
    input.account === undefined
      ? usualAccount(work.catalog, side === 'sale' ? 'bad-debts' : 'other-income')
      : namedAccount(work.catalog, input.account, 'account');
  const { deferred } = standingOf(trade);
  addSettlement(trade, { type: 'write-off', date, amount, account }, 'amount');
  if (exceeds(standingOf(trade).deferred, deferred))
    refuse(
      'exceeds_open_amount',
      'only what is earned and unpaid can be written off; a credit note lowers the rest',
      'amount',
    );
  restate(work, trade, { action: 'write-off', date, title: 'Write-off of', reason: input.reason });
}

/** Takes back the latest one. */
export function reverseWriteOff(
  work: Work,
  side: Side,
  name: string,
  input: Dated & { reason?: string },
): void {
  const trade = documentFor(work, tradesOn(side), name, 'reverse-write-off');
  const last =
    trade.settlements.findLast(({ type }) => type === 'write-off') ??
    refuse('wrong_state', `nothing of ${nameOf(trade)} is written off`);
  const date = dateFrom(work, input.date, last.date, 'the write-off');
  trade.settlements = trade.settlements.filter((settlement) => settlement !== last);
  restate(work, trade, {
    action: 'reverse-write-off',
    date,
    title: 'Reversed write-off of',
    reason: input.reason,
  });
}

export function voidTrade(work: Work, side: Side, name: string, input: Dated & { reason?: string }): void {
  const trade = documentFor(work, tradesOn(side), name, 'void');
  const [standing] = trade.settlements;
  if (standing !== undefined) {
    const what = standing.byNumber ?? `a ${standing.type}`;
    refuse(
      'document_settled',
      `${what} stands against ${nameOf(trade)}; undo that first, or issue a credit note`,
    );
  }
  const date = dateFrom(work, input.date, lastDateOf(trade), 'its last change');
  const run = new StockRun(work, trade, date);
  run.mirror(trade.movements);
  trade.movements.push(...run.finish());
  billOrder(work, trade, date, 'void');
  reach(trade, 'void', date);
  restate(work, trade, {
    action: 'void',
    date,
    title: `Void of ${tradesOn(side).name}`,
    reason: input.reason,
  });
}

function amend(work: Work, trade: Trade, input: TradeInput): void {
  const { catalog } = work;
  const { side } = trade;
  annotate(trade, input);
  const contract = input.contract === undefined ? undefined : bindContract(work, input.contract);
  trade.contract = contract?.id ?? trade.contract;
  const named = input.party ?? (side === 'sale' ? contract?.party : undefined) ?? trade.party;
  if (named === '') refuse('invalid_request', 'it is required', 'party');
  const party =
    (input.party ?? input.lines ?? contract)
      ? activeMaster(work, partiesOn(side), named, 'party')
      : undefined;
  if (party !== undefined) {
    if (side === 'sale' && trade.contract !== undefined && (contract?.party ?? trade.party) !== party.id)
      refuse('wrong_party', "an invoice under a contract goes to the contract's customer", 'party');
    [trade.party, trade.partyName] = [party.id, party.name];
  }
  if (input.currency !== undefined && input.currency !== trade.currency)
    Object.assign(trade, currenciesOf(work, input.currency), { rate: undefined });
  if (input.terms !== undefined && input.dueDate !== undefined)
    refuse('invalid_request', 'give terms or dueDate, not both', 'dueDate');
  if (input.terms ?? input.dueDate) [trade.terms, trade.dueDate] = [input.terms, input.dueDate];
  if (input.discount ?? input.discountPercent)
    [trade.discount, trade.discountPercent] = [input.discount, input.discountPercent];
  for (const field of ['reference', 'method', 'progress', 'rate', 'pricesIncludeTax'] as const)
    if (input[field] !== undefined) Reflect.set(trade, field, input[field]);
  checkFraction(trade.progress, 'progress');
  if (trade.method === 'cash' && !isZero(subtract(trade.progress, '1')))
    refuse(
      'cash_method',
      'under the cash method a document is earned as it is paid, and has no progress',
      'progress',
    );
  for (const [use, role] of accountRoles[side])
    if (input.accounts?.[use] !== undefined || trade.accounts[use] === '')
      trade.accounts[use] = accountOr(catalog, input.accounts?.[use], `accounts.${use}`, role);
  if (input.lines !== undefined) trade.lines = completeLines(work, side, input.lines, party?.taxCode);
  if (side === 'purchase' && (input.reference ?? input.party) !== undefined && !input.force)
    checkReference(work, trade);
}

export function checkReference(work: Work, { id, party, partyName, reference }: Trade): void {
  if (reference === undefined) return;
  const index = referenceIndex(party, reference);
  const other = work
    .listed(bills, index)
    .find(
      (bill) => bill.id !== id && isLive(bill) && referenceIndex(bill.party, bill.reference ?? '') === index,
    );
  if (other !== undefined)
    refuse(
      'duplicate_document',
      `${nameOf(other)} is already the bill ${reference} from ${partyName}; set force to take another`,
      'reference',
    );
}

function checkOrderLines({ order, lines }: Trade): void {
  const index = lines.findIndex(({ orderLine }) => orderLine !== undefined);
  if (order === undefined && index >= 0)
    refuse('invalid_request', 'only a bill made from an order takes it', `lines[${index}].orderLine`);
}

/** Under the cash method approval posts nothing, so nothing else would find this out before the payment. */
function checkPostable({ catalog }: Work, { lines }: Trade): void {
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
