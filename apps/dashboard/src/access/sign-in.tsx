import { ProblemError } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { Doorway } from '../shell/doorway';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { ErrorNotice, Notice } from '../ui/states';
import { useProviderLink } from './provider';
import { signIn } from './stored-token';

const isRefusal = (error: unknown): boolean => error instanceof ProblemError && error.problem.status === 401;

export function SignIn({ linkError }: { linkError: unknown }): ReactNode {
  const [token, setToken] = useState('');
  const [error, setError] = useState(linkError);
  const providerLink = useProviderLink();
  const refusal =
    error === linkError
      ? 'That link has been used already, or has expired.'
      : 'The server does not accept that token.';
  return (
    <Doorway title="Sign in">
      <div className="stack" aria-busy={providerLink === undefined}>
        {providerLink ? (
          <a className="button primary" href={providerLink}>
            Sign in with your organisation
          </a>
        ) : (
          <p className="muted">
            Open the link that the server printed when it started. For a new one, run{' '}
            <code>counterfoil link</code>.
          </p>
        )}
      </div>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          signIn(token.trim()).catch(setError);
        }}
      >
        <TextField
          label="Or paste an access token"
          type="password"
          pattern="\s*[!-~]+\s*"
          required
          value={token}
          onChange={setToken}
        />
        {isRefusal(error) ? <Notice tone="bad">{refusal}</Notice> : <ErrorNotice error={error} />}
        <Button kind={providerLink ? undefined : 'primary'} type="submit">
          Sign in
        </Button>
      </form>
    </Doorway>
  );
}
