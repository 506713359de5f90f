import type { IsoDate } from '@counterfoil/calendar';
import { negate, subtract, type Quantity } from '@counterfoil/money';
import { sum, type Minor, type RecordSource } from '@counterfoil/records';
import { misvaluedStock, stockedItems, stockOnHand, type MisvaluedStock } from '@counterfoil/stock';
import { stockGaps, type StockGap } from './stock-gaps';

export interface StockReconciliation extends MisvaluedStock {
  stockValue: Quantity;
  accounts: { account: string; balance: Quantity }[];
  ledgerValue: Quantity;
  receivedNotBilled: Quantity;
  /** Goods on order, and freight or duty on goods that came later. */
  billedNotReceived: Quantity;
  /** Goods in less goods out, of bills and invoices that are not yet wholly in the accounts. */
  notYetRecognised: Quantity;
  /** Zero, unless something else has posted to an inventory account. */
  unexplained: Quantity;
}

/** `balanceOf` gives an account's own balance at the end of the day. `firstOpenDay` is the day after the last lock. */
export async function stockReconciliation(
  records: RecordSource,
  minor: Minor,
  to: IsoDate | undefined,
  inventoryAccounts: string[],
  balanceOf: (account: string) => Quantity,
  firstOpenDay?: IsoDate,
): Promise<StockReconciliation> {
  const gaps = await stockGaps(records, to);
  const names = new Set([
    ...inventoryAccounts,
    ...(await stockedItems(records)).flatMap(({ inventoryAccount }) => inventoryAccount ?? []),
  ]);
  const accounts = [...names]
    .sort()
    .map((account) => ({ account, balance: minor.shown(balanceOf(account)) }));
  const { value: stockValue } = await stockOnHand(records, minor, to);
  const ledgerValue = minor.sum(accounts.map(({ balance }) => balance));
  const gap = (name: StockGap): Quantity => minor.sum([gaps.get(name)]);
  const [receivedNotBilled, billedNotReceived, notYetRecognised] = [
    gap('receivedNotBilled'),
    gap('billedNotReceived'),
    gap('notYetRecognised'),
  ];
  const unexplained = subtract(
    stockValue,
    sum([ledgerValue, receivedNotBilled, negate(billedNotReceived), notYetRecognised]),
  );
  return {
    stockValue,
    accounts,
    ledgerValue,
    receivedNotBilled,
    billedNotReceived,
    notYetRecognised,
    unexplained,
    ...(await misvaluedStock(records, minor, to, firstOpenDay)),
  };
}
