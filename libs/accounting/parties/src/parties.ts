import type { RecordKindName } from '@counterfoil/ledger';
import {
  activeMaster,
  keyIndex,
  masterColumns,
  nextNumber,
  type IndexEntry,
  type MasterKind,
  type Party,
  type Side,
} from '@counterfoil/records';
import { taxCodes } from '@counterfoil/tax';

export type { Party };

export const nameIndex = (kind: { name: RecordKindName }, name: string): string =>
  keyIndex(kind.name, 'name', foldedName(name));
export const taxIdIndex = (kind: { name: RecordKindName }, taxId: string): string =>
  keyIndex(kind.name, 'tax-id', foldedTaxId(taxId));
export const foldedName = (name: string): string =>
  name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
export const foldedTaxId = (taxId: string): string => taxId.replace(/[\s.-]/g, '').toUpperCase();

function partyKind<Name extends 'customer' | 'vendor'>(name: Name, path: string): MasterKind<Party, Name> {
  const kind: MasterKind<Party, Name> = {
    name,
    path,
    columns: (party) => masterColumns(party, party.email, party.taxId),
    indexEntries: ({ id, name: own, taxId }) =>
      [nameIndex(kind, own), ...(taxId ? [taxIdIndex(kind, taxId)] : [])].map((index): IndexEntry => [
        index,
        id,
        true,
      ]),
    complete(work, party, before) {
      if (party.taxCode !== undefined && party.taxCode !== before?.taxCode)
        activeMaster(work, taxCodes, party.taxCode, 'taxCode');
      party.number ??= nextNumber(work, kind, party);
    },
  };
  return kind;
}

export const customers = partyKind('customer', 'customers');
export const vendors = partyKind('vendor', 'vendors');
export const partiesOn = (side: Side): MasterKind<Party> => (side === 'sale' ? customers : vendors);
