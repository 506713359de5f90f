/** The accounts for output and input tax against the tax report. */
import type { IsoDate } from '@counterfoil/calendar';
import { negate, type Quantity } from '@counterfoil/money';
import { sum } from '@counterfoil/records';
import { debitOf, taxItems, type TaxItemType } from '@counterfoil/tax';
import { balancesOn, compared, type TieOutCheck, type TieOutSource } from './check';

export async function checkTaxAccounts(
  source: TieOutSource,
  date: IsoDate,
  currency: string,
): Promise<TieOutCheck[]> {
  const { items, accounts } = await taxItems(source, date);
  const checks: TieOutCheck[] = [];
  for (const name of ['output-tax', 'input-tax'] as const) {
    const isOwn = (account: string): boolean => accounts.has(account) && accounts.mainUseOf(account) === name;
    const normal = (debit: Quantity): Quantity => (name === 'input-tax' ? debit : negate(debit));
    const own = items.filter((item) => isOwn(item.account) && item.currency === currency);
    const total = (...types: TaxItemType[]): Quantity =>
      normal(sum(own.filter(({ type }) => types.includes(type)).map(debitOf)));
    const balances = await balancesOn(source, date, ({ account }) => isOwn(account));
    checks.push({
      name,
      basis: 'The tax report, from the first entry',
      ...compared(currency, {
        accounts: [...source.catalog.all('account').keys()].filter(isOwn),
        ledger: normal(balances.get(currency) ?? '0'),
        detail: total('coded', 'uncoded'),
        items: [
          { kind: 'opening', reason: 'Brought forward', amount: total('opening') },
          { kind: 'returns', reason: 'Returns paid, refunded or set off', amount: total('return') },
        ],
      }),
    });
  }
  return checks;
}
