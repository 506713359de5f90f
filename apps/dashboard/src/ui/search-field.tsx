import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { TextField } from './fields';

/** The page's search box. Its text is `q` in the address. */
export function SearchField({
  label = 'Find',
  placeholder,
}: {
  label?: string;
  placeholder: string;
}): ReactNode {
  const { filters, setFilters } = useFilters();
  return (
    <TextField
      {...{ label, placeholder }}
      type="search"
      className="grows"
      isDeferred
      value={filters.q ?? ''}
      onChange={(q) => setFilters({ q }, { replace: true })}
    />
  );
}
