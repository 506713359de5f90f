import { ServerClient } from '@counterfoil/client';
import { QueryCache, QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { useMemo, useSyncExternalStore, type ReactNode } from 'react';
import { isPassing } from '../data/failures';
import { Doorway } from '../shell/doorway';
import { Failure, Loading } from '../ui/states';
import { endSessionIfRefused, SessionContext } from './session';
import { SignIn } from './sign-in';
import { connectionWith, storedToken, watchToken } from './stored-token';

const readRetriesMax = 2;

export function SessionGate({ linkError, children }: { linkError: unknown; children: ReactNode }): ReactNode {
  const token = useSyncExternalStore(watchToken, storedToken);
  // A cache of its own for each session, so that nobody sees what another has read.
  const queries = useMemo(
    () =>
      new QueryClient({
        queryCache: new QueryCache({ onError: (error) => endSessionIfRefused(error, token ?? '') }),
        defaultOptions: {
          queries: {
            staleTime: Infinity,
            // A server on this machine answers while the browser thinks that it is offline.
            networkMode: 'always',
            retry: (failures, error) => failures < readRetriesMax && isPassing(error),
          },
        },
      }),
    [token],
  );
  if (token === null) return <SignIn linkError={linkError} />;
  return (
    <QueryClientProvider client={queries} key={token}>
      <Identified token={token}>{children}</Identified>
    </QueryClientProvider>
  );
}

function Identified({ token, children }: { token: string; children: ReactNode }): ReactNode {
  const server = useMemo(() => new ServerClient(connectionWith(token)), [token]);
  const { data: me, error, refetch } = useQuery({ queryKey: ['me'], queryFn: () => server.me() });
  const session = useMemo(() => me && { token, me, server }, [token, me, server]);
  if (session !== undefined) return <SessionContext value={session}>{children}</SessionContext>;
  return <Doorway>{error ? <Failure error={error} retry={refetch} /> : <Loading />}</Doorway>;
}
