import type { Side } from '../document';
import { creditNotes, payments, type Funds } from '../funds/funds';
import { each, type RecordFilter, type RecordSource } from '../records/kind';
import { tradesOn, type Trade } from '../trade/trade';

/** The invoices or bills, credit notes and payments of one side. */
export async function* dealingsOn(
  records: RecordSource,
  side: Side,
  filter: RecordFilter,
): AsyncIterable<Trade | Funds> {
  yield* each(records.scan(tradesOn(side), filter));
  yield* each(records.scan(creditNotes, { ...filter, parent: side }));
  yield* each(records.scan(payments, { ...filter, parent: side }));
}

export const isTrade = (dealing: Trade | Funds): dealing is Trade => 'settlements' in dealing;
