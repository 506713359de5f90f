/** The tax accounts against the tax report and, for tax that is not yet due, against the documents that it waits on. */
import type { IsoDate } from '@counterfoil/calendar';
import { add, negate, subtract, type Quantity } from '@counterfoil/money';
import { bills, creditNotes, invoices } from '@counterfoil/open-items';
import { each, kindNameOf, sum, through, type HistoryStep } from '@counterfoil/records';
import {
  debitOf,
  isLiability,
  isPending,
  summedTaxItems,
  taxAccountUses,
  type TaxItem,
  type TaxItemType,
} from '@counterfoil/tax';
import { balancesOn, compared, type TieOutCheck, type TieOutItem, type TieOutSource } from './check';
import { figureOn, mayHoldPendingTax, type PricedItem } from './document-differences';
import { waitingTaxSummary } from './document-lines';

const pricedKinds = [invoices, bills, creditNotes];
const isOfDocument = ({ document = '' }: TaxItem): boolean =>
  pricedKinds.some(({ name }) => name === kindNameOf(document));

/** Output and input tax are always checked, and the other accounts once they are used. */
export async function checkTaxAccounts(
  source: TieOutSource,
  date: IsoDate,
  currency: string,
): Promise<TieOutCheck[]> {
  const { items, accounts, isSummed } = await summedTaxItems(source, date);
  const checks: TieOutCheck[] = [];
  for (const name of taxAccountUses) {
    const isOwn = (account: string): boolean => accounts.has(account) && accounts.mainUseOf(account) === name;
    const normal = (debit: Quantity): Quantity => (isLiability(name) ? negate(debit) : debit);
    const own = items.filter((item) => isOwn(item.account) && item.currency === currency);
    if (own.length === 0 && name !== 'output-tax' && name !== 'input-tax') continue;
    const counted = isPending(name) ? own.filter((item) => !isOfDocument(item)) : own;
    const total = (...types: TaxItemType[]): Quantity =>
      normal(sum(counted.filter(({ type }) => types.includes(type)).map(debitOf)));
    const balances = await balancesOn(source, date, ({ account }) => isOwn(account));
    const differences: TieOutItem[] = [
      { kind: 'opening', reason: 'Brought forward', amount: total('opening') },
      { kind: 'returns', reason: 'Returns paid, refunded or set off', amount: total('return') },
    ];
    const taxed = total('coded', 'uncoded');
    if (isPending(name))
      differences.push({
        kind: 'no-document',
        reason: 'Posted with no invoice, bill or credit note',
        amount: taxed,
      });
    checks.push({
      name,
      basis: isPending(name)
        ? 'The tax that waits on documents for payment'
        : 'The tax report, from the first entry',
      ...compared(currency, {
        accounts: [...source.catalog.all('account').keys()].filter(isOwn),
        ledger: normal(balances.get(currency) ?? '0'),
        detail: isPending(name) ? normal(await pendingOn(source, date, currency, isOwn, isSummed)) : taxed,
        items: differences,
      }),
    });
  }
  return checks;
}

/** What documents say that they hold in some accounts, debit positive. */
async function pendingOn(
  { records, catalog }: TieOutSource,
  date: IsoDate,
  currency: string,
  isOwn: (account: string) => boolean,
  isSummed: boolean,
): Promise<Quantity> {
  const summed = isSummed ? await records.summary?.(waitingTaxSummary, through(date)) : undefined;
  if (summed !== undefined)
    return sum(summed.map(({ key, value }) => (isOwn(key[0]) && key[1] === currency ? value : undefined)));
  const corrected = (steps: HistoryStep[]): Quantity =>
    sum(
      steps.flatMap(({ pendingTax = {} }) =>
        Object.entries(pendingTax).map(([account, value]) => (isOwn(account) ? value : undefined)),
      ),
    );
  // Corrected shares count on their own days, and not on that of the action behind them.
  const heldByActions = ({ held, history }: PricedItem): Quantity =>
    subtract(sum(held.map(({ account, value }) => (isOwn(account) ? value : undefined))), corrected(history));
  let total = '0';
  for (const kind of pricedKinds)
    for await (const item of each(records.scan<PricedItem>(kind, { to: date }))) {
      if (item.bookCurrency !== currency || !mayHoldPendingTax(item, catalog)) continue;
      const held = await figureOn(records, item, date, heldByActions);
      total = add(total, add(held, corrected(item.history.filter((step) => step.date <= date))));
    }
  return total;
}
