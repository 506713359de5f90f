import type { CodingSuggestion } from '@counterfoil/banking';
import { useRead } from '../data/reads';

/** By line. Undefined until they are read; if they cannot be, there are none. */
export function useSuggestions(job: string): Map<string, CodingSuggestion> | undefined {
  const { data, error } = useRead(['suggestions', job], (client, moment) =>
    client.callRoute('GET /import-jobs/:id/suggestions', { id: job, query: moment }),
  );
  if (data === undefined && error === null) return undefined;
  return new Map(data?.suggestions.map((suggestion) => [suggestion.line, suggestion]));
}
