/** What movements add to the stock summaries, and the movements that those totals stand for. */
import type { IsoDate } from '@counterfoil/calendar';
import { decimalPlaces, withPlaces } from '@counterfoil/money';
import { lineOf, through, type RecordSource, type Summary, type SummaryLine } from '@counterfoil/records';
import { builtInLedger, type MovementSet, type StockMovement } from './ledgers';

type Direction = StockMovement['direction'];

/** A total has as many decimals as its most precise term, so terms are kept apart by theirs. */
const goodsSummary: Summary<
  [warehouse: string, item: string, direction: Direction, quantityPlaces: number, valuePlaces: number]
> = { name: 'goods' };

/** It has a line for each movement that release 0.1.0 costed. */
export const releasedGoodsSummary: Summary<[]> = { name: 'released-goods' };

export function stockLinesOf({ date, movements }: MovementSet): SummaryLine[] {
  return movements.flatMap(({ ledger, direction, dimensions, resources, costing }) => {
    if (ledger !== builtInLedger.id) return [];
    const [{ warehouse = '', item = '' }, { quantity = '0', value = '0' }] = [dimensions, resources];
    const places = [decimalPlaces(quantity), decimalPlaces(value)] as const;
    const line = lineOf(goodsSummary, [warehouse, item, direction, ...places], date, quantity, value);
    return costing === undefined ? [line, lineOf(releasedGoodsSummary, [])] : line;
  });
}

export interface DatedMovements {
  date: IsoDate;
  movements: Pick<StockMovement, 'ledger' | 'direction' | 'dimensions' | 'resources'>[];
}

/** The built-in ledger up to the day `to`, with all that moved before `from` added together under an empty date. */
export async function summedGoods(
  records: RecordSource,
  from: IsoDate,
  to: IsoDate | undefined,
): Promise<DatedMovements[] | undefined> {
  const { end } = through(to);
  const before = await records.summary?.(goodsSummary, { end: from || end });
  const within = from === '' ? [] : await records.summary?.(goodsSummary, { begin: from, end });
  return (before && within && before.concat(within))?.map(({ key, date = '', quantity, value }) => {
    const [warehouse, item, direction, quantityPlaces, valuePlaces] = key;
    const resources = {
      quantity: withPlaces(quantity, quantityPlaces),
      value: withPlaces(value, valuePlaces),
    };
    return {
      date,
      movements: [{ ledger: builtInLedger.id, direction, dimensions: { warehouse, item }, resources }],
    };
  });
}
