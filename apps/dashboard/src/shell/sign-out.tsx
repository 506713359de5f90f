import type { ReactNode } from 'react';
import { useSession } from '../access/session';
import { storeToken } from '../access/stored-token';
import { Button } from '../ui/button';

export function SignOut(): ReactNode {
  const { server } = useSession();
  // If the server cannot be told, this browser still forgets the session.
  const forget = (): void => storeToken(null);
  return (
    <Button
      kind="quiet"
      icon="leave"
      label="Sign out"
      onClick={() => void server.signOut().then(forget, forget)}
    />
  );
}
