/** Signing in at the OpenID provider, if the server has one. */
import { useEffect, useState } from 'react';

const refusals = new Map([
  ['stale', 'That sign-in was begun too long ago, or in another browser. Try again.'],
  ['denied', 'Your organisation did not sign you in.'],
  ['no-role', 'Your account has no role on any book here. Ask your administrator for one.'],
]);
const failure = 'Signing in with your organisation failed. The server’s log says why.';

/** Takes out of the address why the way to the provider and back ended without a session. */
export function takeRefusal(): Error | undefined {
  const reason = new URLSearchParams(location.hash.slice(1)).get('refused');
  if (reason === null) return undefined;
  history.replaceState(null, '', location.pathname + location.search);
  return new Error(refusals.get(reason) ?? failure);
}

/** The address that leads to the provider, and back to this page. Null without a provider. */
export function useProviderLink(): string | null | undefined {
  const [start, setStart] = useState<string | null>();
  useEffect(() => {
    fetch('/sign-in/provider')
      .then((answer) => answer.json() as Promise<{ start?: string }>)
      .then(
        (provider) => setStart(provider.start ?? null),
        () => setStart(null),
      );
  }, []);
  return start && `${start}?page=${encodeURIComponent(location.pathname + location.search)}`;
}
