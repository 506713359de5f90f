import type { StatementRow } from '@counterfoil/reports';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';
import { formatQuantity } from '../format/amounts';
import { withDatesFormatted } from '../format/dates';
import { Indented, Table, type Column } from '../ui/table';
import { Drill } from './drill';
import type { StatementView } from './statement-view';

/** Rows move as entries arrive, so the address names one by what it says. */
function namesOf(rows: StatementRow[]): string[] {
  const seen = new Map<string, number>();
  return rows.map(({ account, label }) => {
    const name = account ?? label;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return seen.get(name) === 1 ? name : `${name} ${seen.get(name)}`;
  });
}

export function StatementTable(view: StatementView): ReactNode {
  const { filters, changed } = useFilters();
  const { title, columns, places } = view.statement;
  const names = namesOf(
    view.statement.rows.map((row) => (row.kind === 'heading' ? { ...row, label: `${row.label}:` } : row)),
  );
  // The entries that a cash-flow statement lists are behind their figure here, like all others.
  const rows = view.statement.rows
    .map((row, index) => ({ ...row, index, name: names[index] }))
    .filter(({ entryId }) => entryId === undefined);
  const hasCodes = rows.some(({ code }) => code !== undefined);
  const opened = rows.find(({ name }) => name === filters.figure);
  const column = Number(filters.column ?? 0);
  const figureColumn = (heading: string, at: number): Column<(typeof rows)[number]> => ({
    title: withDatesFormatted(heading).replace(/(\d) (\p{Lu})|(\p{Ll}) (\d)/gu, '$1$3\u00a0$2$4'),
    isExtra: heading === 'Cost',
    kind: 'number',
    cell: ({ values, name }) => {
      const value = values[at];
      return (
        value && (
          <Link className="row-link figure" to={changed({ figure: name, column: at > 0 ? String(at) : '' })}>
            {formatQuantity(value, places[at])}
          </Link>
        )
      );
    },
  });
  return (
    <div className="statement">
      <Table
        label={title}
        rows={rows}
        classOf={({ kind, level }) => `${kind}-row level-${level}`}
        columns={[
          {
            title: view.statement.kind === 'holdings' ? 'Commodity' : 'Account',
            kind: 'main',
            cell: ({ label, level, code, note }) => (
              <Indented by={level}>
                {hasCodes && code && <span className="code extra">{code}</span>}
                <span>{withDatesFormatted(label)}</span>
                {note && view.statement.kind !== 'cash-flow' && <span className="muted">({note})</span>}
              </Indented>
            ),
          },
          ...columns.map(figureColumn),
        ]}
      />
      {opened?.values[column] && (
        <Drill
          view={view}
          label={opened.label}
          heading={columns[column]}
          places={places[column]}
          place={{ row: opened.index, column }}
        />
      )}
    </div>
  );
}
