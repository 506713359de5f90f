import { absolute, decimalPlaces, formatAmount, isNegative, roundAway } from '@counterfoil/money';
import type { FinancialStatement, StatementRow } from '@counterfoil/reports';

/** Statements of one book, with what heads each of them. */
export interface Document {
  statements: FinancialStatement[];
  name: string;
  contact?: string;
  subtitle?: string;
}

export function captionOf({ period, currency, kind }: FinancialStatement): string {
  return kind === 'ratios' || currency === '' ? period : `${period}, in ${currency}`;
}

export const isSum = ({ kind }: StatementRow): boolean => kind === 'subtotal' || kind === 'total';

export const labelOf = ({ label, note }: StatementRow): string =>
  note === undefined ? label : `${label} (${note})`;

/** As accountants write them: in groups, and in brackets if negative. */
export function figuresOf({ values }: StatementRow, { places, columns }: FinancialStatement): string[] {
  return columns.map((_, at) => {
    const value = values[at] ?? null;
    if (value === null) return '';
    const rounded = roundAway(value, places[at] ?? decimalPlaces(value));
    const text = formatAmount(
      { quantity: absolute(rounded), commodity: '' },
      { side: 'prefix', spaced: false, precision: 0, decimalMark: '.', groupMark: ',' },
    );
    return isNegative(rounded) ? `(${text})` : text;
  });
}
