import { subtract, type Quantity } from '@counterfoil/money';
import { bills, carried, invoices, partsOf, carryingAmountsOf, type Trade } from '@counterfoil/open-items';
import {
  each,
  hasEffect,
  Minor,
  type Document,
  type DocumentState,
  type RecordKind,
  type RecordSource,
} from '@counterfoil/records';
import type { Estimate } from './estimates';
import { orders } from './order';

/** In the book's currency. All but the two paid figures are net of tax and credit notes. */
export interface ContractSummary {
  currency: string;
  cost: Record<'estimated' | 'ordered' | 'billed' | 'incurred' | 'paid', Quantity>;
  revenue: Record<'estimated' | 'invoiced' | 'earned' | 'paid', Quantity>;
  documents: { id: string; kind: string; number?: string; state: DocumentState }[];
}

export async function contractSummary(records: RecordSource, contract: Estimate): Promise<ContractSummary> {
  const minor = new Minor(contract.currency);
  const documents: ContractSummary['documents'] = [];
  const bound = async <Kept extends Document>(kind: RecordKind<Kept>): Promise<Kept[]> => {
    const found: Kept[] = [];
    for await (const own of each(records.scan(kind, { parent: contract.id })))
      if (hasEffect(own)) found.push(own);
    documents.push(...found.map(({ id, number, state }) => ({ id, kind: kind.name, number, state })));
    return found;
  };
  const figures = (trades: Trade[]): Record<'net' | 'earned' | 'paid', Quantity> => ({
    net: minor.sum(trades.flatMap(netAfterCredits)),
    earned: minor.sum(trades.map((trade) => carryingAmountsOf(trade).earned)),
    paid: minor.sum(
      trades.flatMap(({ settlements }) =>
        settlements.flatMap((own) => (own.type === 'payment' ? (own.exchange?.values ?? own.amount) : [])),
      ),
    ),
  });
  const ordered = minor.sum(
    (await bound(orders)).map((order) => minor.times(order.ordered, order.rate ?? '1')),
  );
  const [bought, sold] = [figures(await bound(bills)), figures(await bound(invoices))];
  return {
    currency: contract.currency,
    cost: {
      estimated: contract.cost,
      ordered,
      billed: bought.net,
      incurred: bought.earned,
      paid: bought.paid,
    },
    revenue: { estimated: contract.revenue, invoiced: sold.net, earned: sold.earned, paid: sold.paid },
    documents,
  };
}

function netAfterCredits(trade: Trade): Quantity[] {
  return partsOf(trade)
    .filter(({ type }) => type === 'net')
    .map(({ value, index }) =>
      trade.settlements.reduce(
        (left, own) =>
          own.credit
            ? subtract(subtract(left, carried(own, index)), own.credit.beyondValues[index] ?? '0')
            : left,
        value,
      ),
    );
}
