/** What a document itself says about the gap between its open amount and its control account. */
import type { IsoDate } from '@counterfoil/calendar';
import { roleOf, type Catalog } from '@counterfoil/ledger';
import { add, negate, subtract, type Quantity } from '@counterfoil/money';
import {
  carryingAmountsOf,
  creditNotes,
  isTrade,
  partsOf,
  tradesOn,
  unearnedOf,
  wasInProgress,
  type CreditNote,
  type Trade,
} from '@counterfoil/open-items';
import { hasEffect, sum, type RecordSource } from '@counterfoil/records';

export type PricedItem = Trade | CreditNote;

/** No account can have this name. */
const standIn = '\t';

/** Open, and not in the control account because it is not yet earned. */
export function unearnedAndUnpaid(trade: Trade): Quantity {
  if (!hasEffect(trade)) return '0';
  const unearned = sum(partsOf(trade).map((part) => unearnedOf(trade, part)));
  return subtract(unearned, carryingAmountsOf(trade).deferred);
}

/** Whether a line is itself on an account of parties, as that of an opening item is. */
export function hasLineOnParties(item: PricedItem, catalog: Catalog): boolean {
  return item.isOpening === true || item.lines.some(({ account }) => isOfParties(account, catalog));
}

export function isOfParties(account: string, catalog: Catalog): boolean {
  const [role, use] = [roleOf(account, catalog), catalog.get('account', account)?.use];
  return (
    role === 'receivables' || role === 'payables' || use === 'customer-credits' || use === 'vendor-advances'
  );
}

/** What the document's lines have put on some accounts, on the normal side of its control account. */
export function heldByLines(item: PricedItem, accounts: ReadonlySet<string>): Quantity {
  if (!hasEffect(item)) return '0';
  if (!isTrade(item)) {
    const parts = item.document === undefined ? partsOf(item) : [];
    return sum(parts.map(({ account, value }) => (accounts.has(account) ? value : undefined)));
  }
  const lines = item.lines.map((line) => (accounts.has(line.account) ? { ...line, account: standIn } : line));
  const { targets } = carryingAmountsOf({ ...item, lines });
  const debit = sum(targets.map(({ account, value }) => (account === standIn ? value : undefined)));
  return item.side === 'sale' ? debit : negate(debit);
}

/** Whether `figureOn` may be asked about the document, so that its earlier versions are needed. */
export const needsVersions = (item: PricedItem, catalog: Catalog): boolean =>
  (isTrade(item) && wasInProgress(item)) ||
  hasLineOnParties(item, catalog) ||
  mayHoldPendingTax(item, catalog);

export const mayHoldPendingTax = (item: PricedItem, catalog: Catalog): boolean =>
  (!isTrade(item) && item.waitingTax !== undefined) ||
  item.lines.some(
    ({ account, taxes }) =>
      catalog.get('account', account)?.use?.startsWith('pending-') === true ||
      taxes.some(({ pendingAccount }) => pendingAccount !== undefined),
  );

/** A figure of a document at the end of a day: the changes that its actions up to that day made to it. */
export async function figureOn<Item extends PricedItem>(
  records: RecordSource,
  item: Item,
  date: IsoDate,
  figure: (version: Item) => Quantity,
): Promise<Quantity> {
  if (item.history.every((step) => step.date <= date)) return figure(item);
  const kind = isTrade(item) ? tradesOn(item.side) : creditNotes;
  let [before, total] = ['0', '0'];
  for (const { record } of await records.history<PricedItem>(kind, item.id)) {
    const step = record.history.at(-1);
    if (step === undefined) continue;
    const after = figure(record as Item);
    if (step.date <= date) total = add(total, subtract(after, before));
    before = after;
  }
  return total;
}
