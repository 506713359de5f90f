import { bankKinds } from '@counterfoil/banking';
import { bills, creditNotes, invoices, payments } from '@counterfoil/open-items';
import { estimates, orders } from '@counterfoil/orders';
import { customers, vendors } from '@counterfoil/parties';
import { bankAccounts, receipts, revaluations } from '@counterfoil/payments';
import { kindNameOf, type DocumentKind, type MasterKind, type RecordKind } from '@counterfoil/records';
import { items, movementSets, stockDocuments, stockLedgers, unitsOfMeasure } from '@counterfoil/stock';
import { taxCodes } from '@counterfoil/tax';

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

export function kindOfId(id: string): RecordKind | undefined {
  return recordKinds.find(({ name }) => name === kindNameOf(id));
}
