import { ProblemError, type MeAnswer, type ServerClient } from '@counterfoil/client';
import { createContext, use } from 'react';
import { storedToken, storeToken } from './stored-token';

interface Session {
  token: string;
  me: MeAnswer;
  server: ServerClient;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => use(SessionContext) as Session;

export function endSessionIfRefused(error: unknown, token: string): void {
  if (error instanceof ProblemError && error.problem.status === 401 && storedToken() === token)
    storeToken(null);
}
