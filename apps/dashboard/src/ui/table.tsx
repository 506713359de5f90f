import type { MouseEvent, ReactNode } from 'react';
import type { Pages } from '../data/reads';
import { Button } from './button';
import { classes } from './classes';
import { Loaded, Notice } from './states';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** `actions` hides the title. `main` takes the spare width, and `text` wraps too. */
  kind?: 'number' | 'actions' | 'main' | 'text';
  /** Left out on a phone. */
  isExtra?: boolean;
  foot?: ReactNode;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: (Column<Row> | false | undefined)[];
  keyOf?: (row: Row) => string | number;
  classOf?: (row: Row) => string | false | undefined;
  empty?: ReactNode;
}

/** A click anywhere on a row follows its `row-link`, which is also what the keyboard reaches. */
export function followRowLink({ target, currentTarget }: MouseEvent<HTMLElement>): void {
  const isOwn =
    currentTarget.contains(target as Element) &&
    !(target as Element).closest('a, button, input, select, label');
  if (isOwn && !getSelection()?.toString()) currentTarget.querySelector<HTMLElement>('.row-link')?.click();
}

export function Table<Row>({ label, rows, columns, keyOf, classOf, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0 && empty !== undefined) return empty;
  const shown = columns.filter((column): column is Column<Row> => Boolean(column));
  const cells = (Cell: 'th' | 'td', content: (column: Column<Row>) => ReactNode): ReactNode =>
    shown.map((column, at) => (
      <Cell key={at} className={classes(column.kind && `is-${column.kind}`, column.isExtra && 'extra')}>
        {content(column)}
      </Cell>
    ));
  return (
    <div className="table" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {cells('th', ({ title, kind }) =>
              kind === 'actions' ? <span className="unseen">{title}</span> : title,
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => (
            <tr key={keyOf?.(row) ?? at} className={classes(classOf?.(row))} onClick={followRowLink}>
              {cells('td', ({ cell }) => cell(row))}
            </tr>
          ))}
        </tbody>
        {shown.some(({ foot }) => foot !== undefined) && (
          <tfoot>
            <tr>{cells('td', ({ foot }) => foot)}</tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}

export function CatchUp({ onClick }: { onClick: () => void }): ReactNode {
  return (
    <Notice
      tone="info"
      action={
        <Button isSmall onClick={onClick}>
          Show the latest
        </Button>
      }
    >
      The book has changed since this list was read.
    </Notice>
  );
}

/** A table that is read a page at a time. */
export function ListTable<Row>({
  from,
  ...table
}: Omit<TableProps<Row>, 'rows'> & { from: Pages<Row> }): ReactNode {
  return (
    <Loaded from={from}>
      {(rows) => (
        <>
          {from.catchUp && <CatchUp onClick={from.catchUp} />}
          {(rows.length > 0 || !from.hasMore) && <Table {...table} rows={rows} />}
          {from.hasMore && (
            <div className="more">
              <Button onClick={from.loadMore}>Show more</Button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

export function Indented({ by, children }: { by: number; children: ReactNode }): ReactNode {
  return (
    <div className="indented" style={{ paddingLeft: `calc(${by} * var(--indent))` }}>
      {children}
    </div>
  );
}

/** For a row that opens something with no address. */
export function RowButton({ onClick, children }: { onClick: () => void; children: ReactNode }): ReactNode {
  return (
    <button type="button" className="row-link" onClick={onClick}>
      {children}
    </button>
  );
}
