/** Which book the page reads, and at which moment. */
import { BookClient } from '@counterfoil/client';
import { useQueryClient } from '@tanstack/react-query';
import { createContext, use, useEffect, useMemo, useSyncExternalStore, type ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { endSessionIfRefused, useSession } from '../access/session';
import { connectionWith } from '../access/stored-token';
import { Live, type LiveState } from './live';

export interface Source {
  name: string;
  /** A position or a time of recording, when an earlier state of the book is shown. */
  asOf: string | undefined;
  live: Live;
  clientWith: (signal?: AbortSignal) => BookClient;
}

const SourceContext = createContext<Source | undefined>(undefined);

export const useSource = (): Source => use(SourceContext) as Source;

export function useLive(): LiveState {
  const { live } = useSource();
  return useSyncExternalStore(live.subscribe, live.current);
}

function watchVisibility(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

export function SourceProvider({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const { token } = useSession();
  const queries = useQueryClient();
  const asOf = useSearchParams()[0].get('asOf') ?? undefined;
  const lasting = useMemo(
    () => ({
      name,
      live: new Live(),
      clientWith: (signal?: AbortSignal) => new BookClient(connectionWith(token, signal), name),
    }),
    [name, token],
  );
  // A browser opens six connections to a server, so a tab that is out of sight gives its stream up.
  const isVisible = useSyncExternalStore(watchVisibility, () => !document.hidden);
  useEffect(() => {
    if (!isVisible) return;
    const ending = new AbortController();
    void lasting.live.follow(lasting.clientWith(), ending.signal, {
      onReturn: () => void queries.invalidateQueries(),
      onError: (error) => endSessionIfRefused(error, token),
    });
    return () => ending.abort();
  }, [lasting, isVisible, queries, token]);
  const source = useMemo(() => ({ ...lasting, asOf }), [lasting, asOf]);
  return <SourceContext value={source}>{children}</SourceContext>;
}
