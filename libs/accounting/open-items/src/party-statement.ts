import type { IsoDate } from '@counterfoil/calendar';
import type { Days, RecordAction } from '@counterfoil/ledger';
import { add, isZero, type Quantity } from '@counterfoil/money';
import { datedSort, kindNameOf, Minor, type RecordSource, type Side } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';
import { openItemsOn } from './open-items';

export interface PartyStatementRow {
  date: IsoDate;
  document: string;
  kind: string;
  number?: string;
  /** `posted`, unless it is a write-off, a refund or the undoing of something. */
  action: string;
  amount: Quantity;
  balance: Quantity;
}

/** In one currency of the party's documents. What a customer owes, or a vendor is owed, is positive. */
export interface PartyStatement {
  currency: string;
  opening: Quantity;
  rows: PartyStatementRow[];
  closing: Quantity;
}

/**
 * Both sides of an allocation get the same row name, so they net to zero and the statement shows no row for
 * it.
 */
const rowActions: Partial<Record<RecordAction, string>> = {
  create: 'posted',
  approve: 'posted',
  pay: 'posted',
  credit: 'posted',
  apply: 'posted',
  'reverse-payment': 'reversed',
  'reverse-credit': 'reversed',
  unapply: 'reversed',
  void: 'reversed',
};

export async function partyStatements(
  records: RecordSource,
  side: Side,
  party: string,
  { from, to }: Days,
): Promise<PartyStatement[]> {
  const byCurrency = new Map<string, Map<string, PartyStatementRow>>();
  for await (const { id, number, currency, history } of openItemsOn(records, side, { party, to }))
    for (const step of history.filter(({ date, action }) => date <= to && action !== 'recost')) {
      const rows = byCurrency.get(currency) ?? new Map<string, PartyStatementRow>();
      const [document, action] = [step.by ?? id, rowActions[step.action] ?? step.action];
      const key = `${datedSort(step.date, document)}\t${document}\t${action}`;
      const amount = add(rows.get(key)?.amount ?? '0', step.open);
      const kind = kindNameOf(document);
      rows.set(key, {
        date: step.date,
        document,
        kind,
        number: step.by ? step.byNumber : number,
        action,
        amount,
        balance: '',
      });
      byCurrency.set(currency, rows);
    }
  return Array.from(byCurrency, ([currency, keyed]) => {
    const all = [...keyed].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
    const opening = new Minor(currency).sum(
      all.map(({ date, amount }) => (date < from ? amount : undefined)),
    );
    const rows = all.filter(({ date, amount }) => date >= from && !isZero(amount));
    let closing = opening;
    for (const row of rows) row.balance = closing = add(closing, row.amount);
    return { currency, opening, rows, closing };
  });
}
