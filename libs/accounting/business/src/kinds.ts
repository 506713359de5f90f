import { attachmentLists, attachments } from '@counterfoil/attachments';
import { importJobs, importRules, statementLines } from '@counterfoil/banking';
import { holds } from '@counterfoil/holds';
import type { RecordKindName } from '@counterfoil/ledger';
import { bills, creditNotes, invoices, payments } from '@counterfoil/open-items';
import { estimates, orders } from '@counterfoil/orders';
import { customers, vendors } from '@counterfoil/parties';
import { bankAccounts, receipts, revaluations } from '@counterfoil/payments';
import { kindNameOf, type DocumentKind, type MasterKind, type RecordKind } from '@counterfoil/records';
import { occurrences, schedules } from '@counterfoil/schedules';
import { items, movementSets, stockDocuments, stockLedgers, unitsOfMeasure } from '@counterfoil/stock';
import { taxCodes, taxReturns } from '@counterfoil/tax';
import type { RecordTypes } from './record-types';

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
  taxReturns,
];

/** The records that files can be attached to. An import job has the statement that it was read from. */
export const attachableKinds: RecordKind[] = [...documentKinds, statementLines, importJobs];

const kindsByName: { [Name in RecordKindName]: RecordKind<RecordTypes[Name], Name> } = {
  customer: customers,
  vendor: vendors,
  item: items,
  'unit-of-measure': unitsOfMeasure,
  'bank-account': bankAccounts,
  'tax-code': taxCodes,
  'stock-ledger': stockLedgers,
  invoice: invoices,
  bill: bills,
  'credit-note': creditNotes,
  payment: payments,
  receipt: receipts,
  order: orders,
  estimate: estimates,
  'stock-document': stockDocuments,
  revaluation: revaluations,
  'tax-return': taxReturns,
  'stock-movement': movementSets,
  attachment: attachments,
  'attachment-list': attachmentLists,
  'import-job': importJobs,
  'statement-line': statementLines,
  'import-rule': importRules,
  schedule: schedules,
  occurrence: occurrences,
  hold: holds,
};
export const recordKinds: RecordKind[] = Object.values(kindsByName);

export function kindOfId(id: string): RecordKind | undefined {
  return recordKinds.find(({ name }) => name === kindNameOf(id));
}
