import type { StatementRow } from '@counterfoil/reports';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';
import { formatPercent, formatQuantity, placesOf } from '../format/amounts';
import { withDatesFormatted } from '../format/dates';
import { inWords } from '../format/words';
import { Badge, type Tone } from '../ui/states';
import { Table, type Column } from '../ui/table';
import { Drill } from './drill';
import type { StatementView } from './statement-view';

const tones: Record<string, Tone> = { healthy: 'good', watch: 'info', warning: 'warn', critical: 'bad' };

/** A share of sales, which means nothing in a book without trade. */
export const isMargin = ({ terms }: StatementRow): boolean =>
  terms?.[1] === 'revenue' || terms?.[1] === 'netSales';

/** Returns and margins read better as percentages. */
export function ratioText({ values, terms }: StatementRow, column: number): string {
  const value = values[column];
  if (!value) return '–';
  return terms?.[0] === 'netIncome' || terms?.[0] === 'grossProfit'
    ? formatPercent(value, 1)
    : formatQuantity(value, 2);
}

export function RatioBand({ row: { note } }: { row: StatementRow }): ReactNode {
  return note && <Badge tone={tones[note]}>{inWords(note)}</Badge>;
}

export function RatioTable(view: StatementView): ReactNode {
  const { filters, changed } = useFilters();
  const { rows, columns, totals, currency } = view.statement;
  const places = placesOf(currency);
  const term = (title: string, at: number): Column<StatementRow> => ({
    title,
    kind: 'number',
    isExtra: true,
    cell: ({ terms }) => {
      const name = terms?.[at] ?? '';
      return (
        <>
          <Link className="plain figure" to={changed({ figure: name })}>
            {formatQuantity(totals[name]?.quantity ?? '0', places)}
          </Link>
          <small>{inWords(name)}</small>
        </>
      );
    },
  });
  const total = Object.keys(totals).find((name) => name === filters.figure);
  return (
    <>
      <Table
        label="Ratios"
        rows={rows}
        columns={[
          { title: 'Ratio', kind: 'main', cell: ({ label }) => label },
          ...columns.map((heading, at): Column<StatementRow> => ({
            title: columns.length > 1 ? withDatesFormatted(heading) : 'Value',
            kind: 'number',
            cell: (row) => <strong>{ratioText(row, at)}</strong>,
          })),
          { title: 'Standing', cell: (row) => <RatioBand row={row} /> },
          term('Of', 0),
          term('Divided by', 1),
        ]}
      />
      {total && (
        <Drill view={view} label={inWords(total)} heading={columns[0]} places={places} place={{ total }} />
      )}
    </>
  );
}
