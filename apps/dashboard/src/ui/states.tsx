import type { ReactNode } from 'react';
import { isPassing, messageOf } from '../data/failures';
import type { Reading } from '../data/reads';
import { Button } from './button';
import { classes } from './classes';
import { Icon, type IconName } from './icon';

export type Tone = 'good' | 'bad' | 'warn' | 'info' | 'plain';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={classes('badge', tone)}>{children}</span>;
}

export function Notice({
  tone,
  action,
  children,
}: {
  tone: Tone;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={classes('notice', tone)} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon name={tone === 'good' ? 'check' : tone === 'info' ? 'info' : 'alert'} />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function ErrorNotice({ error }: { error: unknown }): ReactNode {
  return Boolean(error) && <Notice tone="bad">{messageOf(error)}</Notice>;
}

export function Failure({ error, retry }: { error: unknown; retry: () => unknown }): ReactNode {
  return (
    <Notice
      tone="bad"
      action={
        isPassing(error) && (
          <Button isSmall onClick={() => void retry()}>
            Try again
          </Button>
        )
      }
    >
      {messageOf(error)}
    </Notice>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-busy="true" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({
  icon = 'list',
  title,
  action,
  children,
}: {
  icon?: IconName;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty">
      <Icon name={icon} />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action && <div className="actions">{action}</div>}
    </div>
  );
}

/** Shows a reading once it is there. Figures that could not be refreshed stay, under the reason. */
export function Loaded<Value>({
  from,
  children,
}: {
  from: Reading<Value>;
  children: (data: Value) => ReactNode;
}): ReactNode {
  const { data, error, isOutdated, retry } = from;
  if (data === undefined && error === null) return <Loading />;
  return (
    <div className="loaded" aria-busy={isOutdated}>
      {error && <Failure error={error} retry={retry} />}
      {data !== undefined && children(data)}
    </div>
  );
}

export function Meter({ share, tone, label }: { share: number; tone?: Tone; label: string }): ReactNode {
  const percent = Math.max(0, Math.min(100, share * 100));
  return (
    <div
      className={classes('meter', tone)}
      role="progressbar"
      aria-label={label}
      aria-valuenow={Math.round(percent)}
    >
      <span style={{ width: `${percent}%` }} />
    </div>
  );
}
