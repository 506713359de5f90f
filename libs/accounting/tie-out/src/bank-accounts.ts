/** A bank account against its statements or, if it is foreign, against the cost of the money in it. */
import { importJobs, reconciliationOf } from '@counterfoil/banking';
import type { IsoDate } from '@counterfoil/calendar';
import { checkBankAccount, type BankCheckTerms } from '@counterfoil/currencies';
import { add, negate, type Quantity } from '@counterfoil/money';
import { bankAccounts, type BankAccount } from '@counterfoil/payments';
import { each, through, usualAccount } from '@counterfoil/records';
import type { BookPosting, Series } from '@counterfoil/reports';
import { balancesOn, compared, type TieOutCheck, type TieOutItem, type TieOutSource } from './check';
import { postedTotals } from './posted-totals';

type Detail = Pick<TieOutCheck, 'basis' | 'detail' | 'items' | 'corrections'>;

export async function checkBankAccounts(
  source: TieOutSource,
  date: IsoDate,
  currency: string,
): Promise<TieOutCheck[]> {
  const checks: TieOutCheck[] = [];
  for await (const bank of each(source.records.scan(bankAccounts))) {
    const { id, name, account, currency: own = currency } = bank;
    if ((source.catalog.settings?.currency ?? own) !== currency) continue;
    const wanted = (series: Series): boolean => series.account === account && series.kind === 'real';
    const ledger = (await balancesOn(source, date, wanted)).get(currency) ?? '0';
    const postings = (): AsyncIterable<BookPosting[]> =>
      source.postings({ range: through(date), order: 'date', wanted });
    const { basis, corrections, ...figures } =
      own === currency
        ? await inBookCurrency(source, bank, date, currency)
        : await carried(termsOf(source, account, own, currency, date), postings());
    const comparison = compared(currency, { accounts: [account], ledger, ...figures });
    checks.push({ name, bankAccount: id, basis, ...comparison, corrections });
  }
  return checks;
}

function termsOf(
  { catalog }: TieOutSource,
  account: string,
  currency: string,
  bookCurrency: string,
  date: IsoDate,
): BankCheckTerms {
  const exchangeAccount = usualAccount(catalog, 'realised-exchange');
  return { account, currency, bookCurrency, date, exchangeAccount };
}

async function carried(terms: BankCheckTerms, postings: AsyncIterable<BookPosting[]>): Promise<Detail> {
  const entries = new Map<string, BookPosting>();
  for await (const posting of each(postings)) entries.set(posting.id, posting);
  const { detail, amount, items, unexplained, correction } = checkBankAccount(terms, entries.values());
  const reason = `An exchange difference of ${negate(unexplained)} was not realised when money left the account`;
  return {
    basis: `The ${amount} ${terms.currency} in it, at the average rate at which they came in`,
    detail,
    items: items.map((item) => ({
      kind: item.reason === 'Revaluation' ? 'revaluation' : 'other-currency',
      ...item,
    })),
    corrections: correction && [{ reason, path: 'entries', body: correction }],
  };
}

async function inBookCurrency(
  source: TieOutSource,
  bank: BankAccount,
  date: IsoDate,
  currency: string,
): Promise<Detail> {
  let [own, other]: [Quantity, Quantity] = ['0', '0'];
  for (const posted of await postedTotals(source, date, (account) => account === bank.account)) {
    const { commodity, costCommodity, quantity, value } = posted;
    if (posted.isVirtual) continue;
    if (costCommodity === null && commodity === currency) own = add(own, quantity);
    else if (costCommodity === currency) other = add(other, value);
    // Money that was priced in another currency is in no total of this one, and is in the account all the same.
    else if (commodity === currency) [own, other] = [add(own, quantity), add(other, negate(quantity))];
  }
  const items: TieOutItem[] = [
    { kind: 'other-currency', reason: 'Posted or priced in another currency', amount: other },
  ];
  const stated = await statedBalance(source, bank, date, currency);
  return stated === undefined
    ? { basis: 'Its own postings, as no statement gives a balance for that day', detail: own, items }
    : { basis: "The bank's statements", detail: stated.detail, items: [...stated.items, ...items] };
}

async function statedBalance(
  source: TieOutSource,
  bank: BankAccount,
  date: IsoDate,
  currency: string,
): Promise<Pick<Detail, 'detail' | 'items'> | undefined> {
  if ((await source.records.page(importJobs, { party: bank.id }, 1)).records.length === 0) return undefined;
  const { bankBalance, opening, notInBook, notOnStatement, ...rest } = await reconciliationOf(source, bank, {
    date,
    today: date,
  });
  if (bankBalance === undefined || rest.currency !== currency || date < (opening.date ?? date))
    return undefined;
  return {
    detail: bankBalance,
    items: [
      {
        kind: 'opening',
        reason: 'The difference before the first statement',
        amount: negate(opening.difference ?? '0'),
      },
      { kind: 'not-on-statement', reason: 'Posted, and on no statement yet', amount: notOnStatement.total },
      { kind: 'not-in-book', reason: 'On a statement, and not yet posted', amount: negate(notInBook.total) },
    ],
  };
}
