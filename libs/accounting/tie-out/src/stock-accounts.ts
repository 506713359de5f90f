/** The inventory accounts against the stock on hand. */
import type { IsoDate } from '@counterfoil/calendar';
import { roleOf } from '@counterfoil/ledger';
import { add, isZero, negate, subtract, type Amount, type Quantity } from '@counterfoil/money';
import { stockReconciliation } from '@counterfoil/orders';
import { firstOpenDay, Minor, usualAccount } from '@counterfoil/records';
import { balancesOn, compared, type TieOutCheck, type TieOutCorrection, type TieOutSource } from './check';
import { correctionTag, postedTotals } from './posted-totals';

const namedItemsMax = 5;
const stockKinds = ['invoice', 'bill', 'credit-note', 'order', 'stock-document'];

export async function checkStock(
  source: TieOutSource,
  date: IsoDate,
  currency: string,
): Promise<TieOutCheck> {
  const { catalog, records } = source;
  const minor = new Minor(currency);
  const inventory = [...catalog.all('account').keys()].filter(
    (account) => roleOf(account, catalog) === 'inventory',
  );
  // Only its side of the stock is used, so it needs no balances.
  const stock = await stockReconciliation(records, minor, date, inventory, () => '0', firstOpenDay(catalog));
  const lacking = minor.sum(stock.misvalued.map(({ value, rightValue }) => subtract(rightValue, value)));
  const accounts = stock.accounts.map(({ account }) => account);
  const wanted = ({ account }: { account: string }): boolean => accounts.includes(account);
  let withoutStock = '0';
  for (const posted of await postedTotals(source, date, (account) => accounts.includes(account))) {
    const movesNoStock = !stockKinds.includes(posted.documentKind) && !posted.isStockCorrection;
    if ((posted.costCommodity ?? posted.commodity) === currency && movesNoStock)
      withoutStock = add(withoutStock, posted.value);
  }
  const comparison = compared(currency, {
    accounts,
    ledger: (await balancesOn(source, date, wanted)).get(currency) ?? '0',
    detail: add(stock.stockValue, lacking),
    items: [
      {
        kind: 'received-not-billed',
        reason: 'Received and not yet billed',
        amount: negate(stock.receivedNotBilled),
      },
      { kind: 'billed-not-received', reason: 'Billed and not yet received', amount: stock.billedNotReceived },
      {
        kind: 'not-recognised',
        reason: 'Moved by documents that are not yet wholly paid or earned',
        amount: negate(stock.notYetRecognised),
      },
      { kind: 'no-movement', reason: 'Posted by entries that move no stock', amount: withoutStock },
    ],
  });
  const corrections: TieOutCorrection[] = [];
  if (stock.correction !== undefined) {
    const items = stock.misvalued.map(
      ({ item, quantity, value, rightValue }) => `${quantity} of ${item} at ${value}, not ${rightValue}`,
    );
    const reason = `Stock was costed in the order of entry instead of by date, which left ${items.slice(0, namedItemsMax).join('; ')}`;
    corrections.push({ reason, path: 'stock-documents', body: stock.correction });
  }
  const withoutGoods = add(comparison.unexplained, lacking);
  if (!isZero(withoutGoods)) corrections.push(writeOff(source, date, minor, withoutGoods));
  return {
    name: 'stock',
    basis: 'The stock on hand',
    ...comparison,
    corrections: corrections.length > 0 ? corrections : undefined,
  };
}

function writeOff({ catalog }: TieOutSource, date: IsoDate, minor: Minor, value: Quantity): TieOutCorrection {
  const posting = (account: string, quantity: Quantity): { account: string; amount: Amount } => ({
    account,
    amount: { quantity: minor.shown(quantity), commodity: minor.currency },
  });
  return {
    reason: `Documents have posted ${minor.shown(value)} to inventory that no goods carry, such as freight`,
    path: 'entries',
    body: {
      date,
      description: 'Inventory that no goods carry',
      tags: { [correctionTag]: '' },
      postings: [
        posting(usualAccount(catalog, 'cost-of-goods-sold'), value),
        posting(usualAccount(catalog, 'inventory'), negate(value)),
      ],
    },
  };
}
