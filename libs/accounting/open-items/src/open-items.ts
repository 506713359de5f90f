import { each, type RecordFilter, type RecordSource, type Side } from '@counterfoil/records';
import { creditNotes, payments, type Funds } from './funds';
import { tradesOn, type Trade } from './trade';

/** The invoices or bills, credit notes and payments of one side. */
export async function* openItemsOn(
  records: RecordSource,
  side: Side,
  filter: RecordFilter,
): AsyncIterable<Trade | Funds> {
  yield* each(records.scan(tradesOn(side), filter));
  yield* each(records.scan(creditNotes, { ...filter, parent: side }));
  yield* each(records.scan(payments, { ...filter, parent: side }));
}

export const isTrade = (openItem: Trade | Funds): openItem is Trade => 'settlements' in openItem;
