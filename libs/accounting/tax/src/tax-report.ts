import { dateParts, type IsoDate } from '@counterfoil/calendar';
import { fiscalYearOf, type BookSettings, type Days } from '@counterfoil/ledger';
import { add, subtract, type Quantity } from '@counterfoil/money';
import { creditNotes, tradesOn, type OpenItem } from '@counterfoil/open-items';
import { each, Minor, sides, type RecordSource, type Side } from '@counterfoil/records';
import { compareText } from '@counterfoil/text';

export const taxIntervals = ['month', 'quarter', 'year'] as const;
export type TaxInterval = (typeof taxIntervals)[number];

export interface TaxRow {
  period: string;
  side: Side;
  code: string;
  currency: string;
  base: Quantity;
  /** On purchases, only the recoverable tax. */
  tax: Quantity;
  /** Owed on purchases under reverse charge. */
  selfAssessed: Quantity;
}

export interface TaxReport extends Days {
  rows: TaxRow[];
  totals: { currency: string; output: Quantity; input: Quantity; payable: Quantity }[];
}

/** Tax counts on the day that it reached its account. Tax in plain entries is not here. */
export async function taxReport(
  records: RecordSource,
  { from, to }: Days,
  interval: TaxInterval | undefined,
  settings: BookSettings | undefined,
): Promise<TaxReport> {
  const found = new Map<string, TaxRow>();
  for (const kind of [...sides.map(tradesOn), creditNotes])
    for await (const { side, bookCurrency: currency, history } of each(records.scan<OpenItem>(kind, { to })))
      for (const { date, taxes = [] } of history.filter((step) => step.date >= from && step.date <= to))
        for (const { code, base, tax, selfAssessed = '0' } of taxes) {
          const period = interval === undefined ? `${from}/${to}` : periodOf(date, interval, settings);
          const key = [period, sides.indexOf(side), code, currency].join('\t');
          const { zero } = new Minor(currency);
          const row = found.get(key) ?? {
            period,
            side,
            code,
            currency,
            base: zero,
            tax: zero,
            selfAssessed: zero,
          };
          found.set(key, {
            ...row,
            base: add(row.base, base),
            tax: add(row.tax, tax),
            selfAssessed: add(row.selfAssessed, selfAssessed),
          });
        }
  const rows = [...found].sort(([a], [b]) => compareText(a, b)).map(([, row]) => row);
  const totals = [...new Set(rows.map(({ currency }) => currency))].map((currency) => {
    const over = (figure: (row: TaxRow) => Quantity): Quantity =>
      new Minor(currency).sum(rows.filter((row) => row.currency === currency).map(figure));
    const output = over((row) => (row.side === 'sale' ? row.tax : row.selfAssessed));
    const input = over((row) => (row.side === 'sale' ? '0' : row.tax));
    return { currency, output, input, payable: subtract(output, input) };
  });
  return { from, to, rows, totals };
}

function periodOf(date: IsoDate, interval: TaxInterval, settings: BookSettings | undefined): string {
  if (interval === 'month') return date.slice(0, 7);
  const monthsIn = (dateParts(date)[1] - (settings?.fiscalStartMonth ?? 1) + 12) % 12;
  return `${fiscalYearOf(date, settings)}${interval === 'year' ? '' : `Q${Math.floor(monthsIn / 3) + 1}`}`;
}
