import type { IsoDate } from '@counterfoil/calendar';
import { fiscalYearOf } from '@counterfoil/ledger';
import type { RecordKind } from './kind';
import { numberIndex, type UnitOfWork } from './unit-of-work';

export const usualPrefixes = {
  invoice: 'I',
  bill: 'B',
  order: 'PO',
  estimate: 'E',
  receipt: 'R',
  'credit-note': 'CN',
  payment: 'PAY',
  'opening-item': 'OB',
  customer: 'C',
  vendor: 'V',
  product: 'IPR',
  service: 'IPR',
  expense: 'IEX',
  inventory: 'INV',
  'stock-receipt': 'SR',
  'stock-issue': 'SI',
  'stock-transfer': 'ST',
  'stock-count': 'SC',
  'stock-revaluation': 'SV',
  revaluation: 'FX',
};
export type Numbered = keyof typeof usualPrefixes;

const usualDigits = 10;

/** Documents are counted by their series and fiscal year; records without a date by their kind. */
export function nextNumber(
  work: UnitOfWork,
  kind: RecordKind,
  { id, date }: { id: string; date?: IsoDate },
  series = kind.name as Numbered,
): string {
  const { settings } = work.catalog;
  const prefix = settings?.numberPrefixes?.[series] ?? usualPrefixes[series];
  const year = date === undefined ? '' : `${fiscalYearOf(date, settings)}-`;
  for (;;) {
    const count = work.count(date === undefined ? kind.name : `${series} ${year}`.slice(0, -1), kind, id);
    const number = `${prefix}-${year}${String(count).padStart(settings?.numberDigits ?? usualDigits, '0')}`;
    // Another system's own number may look like one of ours.
    const holders = numberIndex(kind, number);
    work.presumeEmpty(holders);
    if (work.index(holders).size === 0) return number;
  }
}
