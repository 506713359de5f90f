import { useEffect, type ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { usePlace, type Filters } from '../data/address';
import { useBook } from '../data/book';
import { classes } from './classes';

interface PageProps {
  title: string;
  subtitle?: ReactNode;
  actions?: ReactNode;
  /** Sibling pages, and the filters that go along to them. */
  tabs?: readonly (readonly [page: string, label: string])[];
  keeps?: Filters;
  filters?: ReactNode;
  children: ReactNode;
}

export function Page({ title, subtitle, actions, tabs, keeps, filters, children }: PageProps): ReactNode {
  const book = useBook();
  const place = usePlace();
  useEffect(() => void (document.title = `${title} · ${book.title}`), [title, book.title]);
  return (
    <>
      <div className="page-head">
        <div>
          <h1>{title}</h1>
          {subtitle && <p className="subtitle">{subtitle}</p>}
        </div>
        <div className="actions">{actions}</div>
      </div>
      {tabs && (
        <nav className="tabs" aria-label={title}>
          {tabs.map(([page, label]) => (
            <NavLink key={page} to={place(page, keeps)} end>
              {label}
            </NavLink>
          ))}
        </nav>
      )}
      {filters && <div className="filters">{filters}</div>}
      {children}
    </>
  );
}

export function Card({
  title,
  aside,
  className,
  children,
}: {
  title?: string;
  aside?: ReactNode;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <section className={classes('card', className)}>
      {title !== undefined && (
        <div className="card-head">
          <h2>{title}</h2>
          {aside}
        </div>
      )}
      {children}
    </section>
  );
}

export function Tile({
  label,
  to,
  note,
  children,
}: {
  label: string;
  to?: string;
  note?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const content = (
    <>
      <span className="tile-label">{label}</span>
      <strong>{children}</strong>
      {note && <small>{note}</small>}
    </>
  );
  return to === undefined ? (
    <div className="card tile">{content}</div>
  ) : (
    <Link className="card tile" to={to}>
      {content}
    </Link>
  );
}

/** Named values. Those that are missing are left out. */
export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(of).map(
        ([name, value]) =>
          Boolean(value) && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export const inCurrency = (currency: string): string =>
  currency === '' ? '' : ` ·\u00a0in\u00a0${currency}`;
