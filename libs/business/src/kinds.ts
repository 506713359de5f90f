import { bankKinds } from './bank';
import type { DocumentKind } from './document';
import { creditNotes, payments } from './funds/funds';
import { receipts } from './funds/receipts';
import { revaluations } from './funds/revaluations';
import { bankAccounts } from './masters/bank-accounts';
import { items, unitsOfMeasure } from './masters/items';
import type { MasterKind } from './masters/master';
import { customers, vendors } from './masters/parties';
import { taxCodes } from './masters/tax-codes';
import { estimates } from './orders/estimates';
import { orders } from './orders/order';
import type { RecordKind } from './records/kind';
import { movementSets, stockLedgers } from './stock/ledgers';
import { stockDocuments } from './stock/stock-document';
import { bills, invoices } from './trade/trade';

export const masterKinds: MasterKind[] = [
  customers,
  vendors,
  items,
  unitsOfMeasure,
  bankAccounts,
  taxCodes,
  stockLedgers,
];
export const documentKinds: DocumentKind[] = [
  invoices,
  bills,
  creditNotes,
  payments,
  receipts,
  orders,
  estimates,
  stockDocuments,
  revaluations,
];
export const recordKinds: RecordKind[] = [...masterKinds, ...documentKinds, movementSets, ...bankKinds];

/** The id of a document, and of a record that was given none, starts with its kind. */
export function kindOfId(id: string): RecordKind | undefined {
  return recordKinds.find(({ name }) => name === id.replace(/(-\d+)+$/, ''));
}
