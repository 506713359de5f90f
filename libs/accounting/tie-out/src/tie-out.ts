import type { IsoDate } from '@counterfoil/calendar';
import type { Catalog } from '@counterfoil/ledger';
import { isZero } from '@counterfoil/money';
import { mixedMethodsWarning } from '@counterfoil/open-items';
import { firstOpenDay, sides } from '@counterfoil/records';
import { checkBankAccounts } from './bank-accounts';
import { balancesOn, compared, type TieOutCheck, type TieOutSource } from './check';
import { agingBalances, checkPartyAccounts, type PartyAccounts } from './party-accounts';
import { checkStock } from './stock-accounts';
import { checkTaxAccounts } from './tax-accounts';

export interface TieOut {
  position: number;
  date: IsoDate;
  currency: string;
  checks: TieOutCheck[];
  /** What the checks leave out, and whether the book mixes methods. */
  warnings: string[];
}

const nothing = { accounts: [], ledger: '0', detail: '0', items: [] };

/** At the end of a day. The currency is the book's or, if it has none, the first of its documents'. */
export async function tieOut(source: TieOutSource, date: IsoDate, asked?: string): Promise<TieOut> {
  const { position, catalog } = source;
  const parties: PartyAccounts[] = [];
  for (const side of sides)
    parties.push(await checkPartyAccounts(source, await agingBalances(source, side, date)));
  const all = parties.flatMap(({ comparisons }) => comparisons);
  const own = catalog.settings?.currency ?? all[0]?.currency ?? '';
  const currency = asked ?? own;
  const partyChecks = parties.map(({ comparisons }, index): TieOutCheck => {
    const { accounts, ledger, detail, items, unexplained } =
      comparisons.find((other) => other.currency === currency) ?? compared(currency, nothing);
    const name = sides[index] === 'sale' ? 'receivables' : 'payables';
    return { name, basis: 'The aging, less unapplied credits', accounts, ledger, detail, items, unexplained };
  });
  const checkValues = async (day: IsoDate): Promise<TieOutCheck[]> => [
    currency === own
      ? await checkStock(source, day, currency)
      : { name: 'stock', basis: `None, as stock is valued in ${own}`, ...compared(currency, nothing) },
    ...(await checkBankAccounts(source, day, currency)),
  ];
  const checks = [
    ...partyChecks,
    ...(await checkTaxAccounts(source, date, currency)),
    ...(await withOpenCorrections(catalog, date, checkValues)),
  ];
  const accounts = new Set(
    checks.flatMap((check) => (check.bankAccount === undefined ? check.accounts : [])),
  );
  const balances = await balancesOn(source, date, ({ account }) => accounts.has(account));
  const others = new Set([
    ...[...balances].flatMap(([other, balance]) => (isZero(balance) ? [] : other)),
    ...all.flatMap((other) => (isZero(other.detail) && isZero(other.ledger) ? [] : other.currency)),
  ]);
  others.delete(currency);
  const mixed = mixedMethodsWarning(
    parties.flatMap(({ methods }) => [...methods]),
    catalog.settings?.method,
  );
  const warnings = [...others]
    .sort()
    .map((other) => `Amounts in ${other} are left out; ask for that currency to check them.`);
  return {
    position,
    date,
    currency,
    checks,
    warnings: mixed === undefined ? warnings : [mixed, ...warnings],
  };
}

/** A locked day cannot be corrected. It gets the corrections of the first open day, which end once they are posted. */
async function withOpenCorrections(
  catalog: Catalog,
  date: IsoDate,
  checksOn: (date: IsoDate) => Promise<TieOutCheck[]>,
): Promise<TieOutCheck[]> {
  const checks = await checksOn(date);
  const firstOpen = firstOpenDay(catalog) ?? date;
  if (firstOpen <= date || checks.every(({ corrections }) => corrections === undefined)) return checks;
  const later = await checksOn(firstOpen);
  return checks.map((check, index) => ({
    ...check,
    corrections: check.corrections && later[index]?.corrections,
  }));
}

export const unexplainedIn = ({ checks }: TieOut): TieOutCheck[] =>
  checks.filter(({ unexplained }) => !isZero(unexplained));
