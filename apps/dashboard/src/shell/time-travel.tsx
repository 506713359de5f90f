import { localDateOf } from '@counterfoil/calendar';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { useLive } from '../data/source';
import { formatCount } from '../format/amounts';
import { formatTime } from '../format/dates';
import { counted } from '../format/words';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Notice } from '../ui/states';

const hourMs = 3_600_000;
const shortcuts = { 'An hour ago': 1, 'A day ago': 24, 'A week ago': 24 * 7, '30 days ago': 24 * 30 };

const localTimeOf = (time: Date): string => `${localDateOf(time)}T${time.toTimeString().slice(0, 8)}`;
const isPosition = (moment: string): boolean => /^\d+$/.test(moment);

/** A time of recording or an event's number, whichever was filled in last. */
export function MomentForm({
  action,
  onChoose,
}: {
  action: string;
  onChoose: (moment: string) => void;
}): ReactNode {
  const { position } = useLive();
  const [{ time, event }, setMoment] = useState(() => ({ time: localTimeOf(new Date()), event: '' }));
  return (
    <form
      onSubmit={(submit) => {
        submit.preventDefault();
        submit.stopPropagation();
        onChoose(event || new Date(time).toISOString());
      }}
    >
      <div className="dialog-body">
        <div className="actions">
          {Object.entries(shortcuts).map(([label, hours]) => (
            <Button
              key={label}
              isSmall
              onClick={() => onChoose(new Date(Date.now() - hours * hourMs).toISOString())}
            >
              {label}
            </Button>
          ))}
        </div>
        <div className="form-grid">
          <TextField
            label="Time"
            type="datetime-local"
            step={1}
            max={localTimeOf(new Date())}
            required={event === ''}
            value={time}
            onChange={(value) => setMoment({ time: value, event: '' })}
          />
          <TextField
            label="Or after event number"
            type="number"
            min={1}
            max={position || undefined}
            hint={`The latest is ${formatCount(position)}.`}
            value={event}
            onChange={(value) => setMoment({ time: '', event: value })}
          />
        </div>
      </div>
      <div className="dialog-foot">
        <Button kind="primary" type="submit">
          {action}
        </Button>
      </div>
    </form>
  );
}

export function TimeTravel({ onClose }: { onClose: () => void }): ReactNode {
  const { setFilters } = useFilters();
  return (
    <Dialog
      title="Go back in time"
      subtitle="Every page shows only what had been recorded by then."
      onClose={onClose}
    >
      <MomentForm
        action="Show the book"
        onChoose={(asOf) => {
          setFilters({ asOf });
          onClose();
        }}
      />
    </Dialog>
  );
}

/** A moment in words. Those who may read the log are also told when an event was recorded. */
export function MomentName({ moment }: { moment: string }): ReactNode {
  const { may } = useBook();
  const { data } = useRead(
    ['event', moment],
    (client) => client.audit.log({ before: Number(moment) + 1, limit: 1 }),
    {
      isWanted: isPosition(moment) && may('audit'),
    },
  );
  if (!isPosition(moment)) return Number.isNaN(Date.parse(moment)) ? moment : formatTime(moment);
  const event = data?.events.find(({ position }) => position === Number(moment));
  return `event ${formatCount(Number(moment))}${event ? ` (${formatTime(event.recordedAt)})` : ''}`;
}

export function PastBanner({ asOf }: { asOf: string }): ReactNode {
  const { settings, may } = useBook();
  const later = useLive().position - settings.position;
  const { changed } = useFilters();
  const place = usePlace();
  return (
    <Notice
      tone="warn"
      action={
        <div className="actions">
          {may('audit') && (
            <Link to={place('audit/restated', { asOf: '', since: asOf })}>What has changed since</Link>
          )}
          <Link className="button small" to={changed({ asOf: '' })}>
            Back to now
          </Link>
        </div>
      }
    >
      The book as of{' '}
      <strong>
        <MomentName moment={asOf} />
      </strong>
      .{' '}
      {settings.position === 0
        ? 'It had not been opened yet.'
        : later > 0 && `${counted(later, 'event')} came later.`}
    </Notice>
  );
}
