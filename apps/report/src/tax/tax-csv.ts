import type { TaxReport } from '@counterfoil/tax';
import { asSpreadsheetText } from '@counterfoil/text';
import { stringify } from 'csv-stringify/sync';

export function taxCsv(report: TaxReport): string {
  const rows = report.rows.map(({ period, side, code, currency, base, tax, selfAssessed }) => [
    ...[period, side, asSpreadsheetText(code), asSpreadsheetText(currency)],
    ...[base, tax, selfAssessed],
  ]);
  return stringify([['period', 'side', 'code', 'currency', 'base', 'tax', 'self-assessed'], ...rows]);
}
