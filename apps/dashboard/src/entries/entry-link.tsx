import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';

/** Opens an entry over the page. */
export function EntryLink({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const { changed } = useFilters();
  return (
    <Link className="row-link" to={changed({ entry: id })}>
      {children || 'No description'}
    </Link>
  );
}
