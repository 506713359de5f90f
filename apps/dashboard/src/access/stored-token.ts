/** The session's token is kept in local storage, so that every tab shares it. It never appears in an address. */
import { ServerClient, type Connection } from '@counterfoil/client';

const storageKey = 'counterfoil.session';
const listeners = new Set<() => void>();

export const connectionWith = (token: string, signal?: AbortSignal): Connection => ({
  url: location.origin,
  token,
  signal,
});

export const storedToken = (): string | null => localStorage.getItem(storageKey);

export function storeToken(token: string | null): void {
  if (token === null) localStorage.removeItem(storageKey);
  else localStorage.setItem(storageKey, token);
  for (const listener of listeners) listener();
}

export function watchToken(listener: () => void): () => void {
  listeners.add(listener);
  addEventListener('storage', listener);
  return () => {
    listeners.delete(listener);
    removeEventListener('storage', listener);
  };
}

export async function signIn(codeOrToken: string): Promise<void> {
  storeToken((await new ServerClient(connectionWith(codeOrToken)).signIn()).token);
}

/** Takes the code of a sign-in link out of the address, before anything else can read it. */
export function takeCode(): string | null {
  const code = new URLSearchParams(location.hash.slice(1)).get('code');
  if (code !== null) history.replaceState(null, '', location.pathname + location.search);
  return code;
}
