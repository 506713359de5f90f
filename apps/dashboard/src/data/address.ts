/** Filters, the open record and the moment shown all live in the address, so that any view can be sent to someone. */
import { useNavigate, useSearchParams } from 'react-router';
import { useSource } from './source';

export type Filters = Record<string, string | undefined>;

function searchOf(filters: Filters): string {
  const search = new URLSearchParams(
    Object.entries(filters).filter((pair): pair is [string, string] => Boolean(pair[1])),
  );
  return search.size > 0 ? `?${search.toString()}` : '';
}

/** The address of one of the book's pages, at the moment that is shown. */
export function usePlace(): (page: string, filters?: Filters) => string {
  const { name, asOf } = useSource();
  return (page, filters) =>
    `/books/${encodeURIComponent(name)}${page && '/'}${page}${searchOf({ asOf, ...filters })}`;
}

export function useFilters(): {
  filters: Filters;
  /** This page's address with some filters changed. An empty one is dropped. */
  changed: (changes: Filters) => string;
  setFilters: (changes: Filters, options?: { replace?: boolean }) => void;
} {
  const filters: Filters = Object.fromEntries(useSearchParams()[0]);
  const navigate = useNavigate();
  return {
    filters,
    changed: (changes) => location.pathname + searchOf({ ...filters, ...changes }),
    setFilters(changes, options) {
      // The address may be ahead of the last render.
      const latest = Object.fromEntries(new URLSearchParams(location.search));
      void navigate({ pathname: location.pathname, search: searchOf({ ...latest, ...changes }) }, options);
    },
  };
}
