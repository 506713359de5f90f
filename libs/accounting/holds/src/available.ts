/** Balances with what open holds would take out of each account, and what that leaves. */
import {
  accountType,
  limitOf,
  sortAccounts,
  type Catalog,
  type Entry,
  type Reservation,
} from '@counterfoil/ledger';
import { Balance, isNegative, withPlaces, type Amount } from '@counterfoil/money';
import { each, type RecordSource } from '@counterfoil/records';
import { balanceReport, JournalSource, type BalanceQuery } from '@counterfoil/reports';
import { holds, reservationsOf } from './records';

export interface HeldAmounts {
  /** What open holds would take out of it and the accounts under it, signed as the postings would be. */
  held: Amount[];
  /** What they would bring in, which cannot be spent yet. */
  incoming: Amount[];
  /** `total` and `held` together. */
  available: Amount[];
}

interface BalanceRow {
  account: string;
  own: Amount[];
  total: Amount[];
}

/** Money leaves an account towards its only limit or, failing that, against its normal side. */
function takesOut({ account, amount }: Reservation, catalog: Catalog): boolean {
  const [floor, ceiling] = [limitOf('floor', account, catalog), limitOf('ceiling', account, catalog)];
  const type = accountType(account, (name) => catalog.get('account', name));
  const standsInCredit =
    (floor === undefined) === (ceiling === undefined)
      ? type === 'liability' || type === 'equity' || type === 'income'
      : ceiling !== undefined;
  return isNegative(amount.quantity) !== standsInCredit;
}

/** The rows of a balance with the holds that meet the same query. An account that has only holds gets a row. */
export async function withHolds(
  rows: BalanceRow[],
  { catalog, records }: { catalog: Catalog; records: RecordSource },
  query: BalanceQuery,
): Promise<(BalanceRow & HeldAmounts)[]> {
  const [outgoing, incoming]: [Entry[], Entry[]] = [[], []];
  for await (const hold of each(records.scan(holds, { states: ['open'] })))
    for (const reservation of reservationsOf(hold)) {
      const { account, amount } = reservation;
      const posting = { ...hold.postings.find((own) => own.account === account), account, amount };
      (takesOut(reservation, catalog) ? outgoing : incoming).push({ ...hold, postings: [posting] });
    }
  const totalsOf = async (entries: Entry[]): Promise<Map<string, Amount[]>> => {
    const items = entries.map((data) => ({ kind: 'entry' as const, data, file: '', line: 0 }));
    const { accounts } = await balanceReport(new JournalSource({ items }, catalog), query);
    return new Map(accounts.map(({ account, total }) => [account, total]));
  };
  const [out, into] = [await totalsOf(outgoing), await totalsOf(incoming)];
  const posted = new Map(rows.map((row) => [row.account, row]));
  return sortAccounts(new Set([...posted.keys(), ...out.keys(), ...into.keys()])).map((account) => {
    const row = posted.get(account) ?? { account, own: [], total: [] };
    const held = out.get(account) ?? [];
    const available = Balance.of([...row.total, ...held])
      .amounts()
      .map(({ quantity, commodity }) => ({
        quantity: withPlaces(quantity, catalog.styleOf(commodity).precision),
        commodity,
      }));
    return { ...row, held, incoming: into.get(account) ?? [], available };
  });
}
