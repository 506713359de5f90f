/**
 * Closing a year needs each account's balance by unit and by cost. So a posting that has a unit or a cost, or
 * is virtual, is also added to its account's timeline under a key that encodes those. A commodity's balance
 * less these keyed balances is the part with no unit or cost.
 */
import type { IsoDate } from '@counterfoil/calendar';
import { Balance, isZero, negateAmount, type Amount } from '@counterfoil/money';
import { postingDate, type Entry, type Posting } from '../entry';
import type { Movement, Timeline } from '../timeline';

export interface UnitHolding {
  unit?: string;
  amount: Amount;
  cost?: Amount;
}

type Particulars = [unit: string | null, commodity: string, costCommodity: string | null, isVirtual: boolean];

const [amountMark, costMark] = ['\u0001', '\u0002'];

export function particularMovements(entry: Entry, posting: Posting): Movement[] {
  const { amount, cost, kind } = posting;
  if ((entry.unit ?? cost ?? kind) === undefined) return [];
  const name = JSON.stringify([
    entry.unit ?? null,
    amount.commodity,
    cost?.commodity ?? null,
    kind !== undefined,
  ] satisfies Particulars);
  const date = postingDate(entry, posting);
  return [
    [date, amountMark + name, amount.quantity],
    ...(cost ? [[date, costMark + name, cost.quantity] satisfies Movement] : []),
  ];
}

/** The account's balance at the end of a day, by unit and cost, without virtual postings. */
export function unitHoldings(timeline: Timeline, date: IsoDate): UnitHolding[] {
  const plain = new Balance();
  const holdings: UnitHolding[] = [];
  for (const line of timeline.commodities) {
    const { quantity } = timeline.balance(line, date);
    if (line.startsWith(amountMark)) {
      const [unit, commodity, paidIn, isVirtual] = JSON.parse(line.slice(1)) as Particulars;
      const cost =
        paidIn === null
          ? undefined
          : { commodity: paidIn, quantity: timeline.balance(costMark + line.slice(1), date).quantity };
      plain.add(negateAmount({ quantity, commodity }));
      if (!isVirtual && !(isZero(quantity) && isZero(cost?.quantity ?? '0')))
        holdings.push({ unit: unit ?? undefined, amount: { quantity, commodity }, cost });
    } else if (!line.startsWith(costMark)) plain.add({ quantity, commodity: line });
  }
  return [...plain.amounts().map((amount) => ({ amount })), ...holdings];
}
