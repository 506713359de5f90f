/** The dates of schedules that the book refused, until someone posts or skips them. */
import { laterOf } from '@counterfoil/calendar';
import type { Occurrence } from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { usePlace } from '../data/address';
import { useBook, useFirstOpenDay } from '../data/book';
import { faultOfProblem } from '../data/failures';
import { useRead } from '../data/reads';
import { formatDate } from '../format/dates';
import { useRecords } from '../records/records';
import { FormDialog, Opens } from '../ui/dialog';
import { Checkbox, given, TextField, useFields } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card } from '../ui/page';
import { Notice } from '../ui/states';
import { ListTable } from '../ui/table';

export function HeldBanner(): ReactNode {
  const place = usePlace();
  const isShownBelow = useLocation().pathname.endsWith('/schedules');
  const held = useRead(['any held'], (client, moment) =>
    client.business.list('occurrences', { ...moment, state: 'held', limit: 1 }),
  ).data?.records[0];
  if (held === undefined || isShownBelow) return null;
  return (
    <Notice tone="warn" action={<Link to={place('schedules')}>See what is waiting</Link>}>
      {held.name} of {formatDate(held.date)} could not be posted.
    </Notice>
  );
}

export function HeldOccurrences(): ReactNode {
  const { may } = useBook();
  const held = useRecords('occurrences', { state: 'held', order: 'ascending' });
  if (!held.data?.length) return null;
  return (
    <Card title="Not posted">
      <ListTable
        label="Not posted"
        from={held}
        keyOf={({ id }) => id}
        columns={[
          {
            title: 'What',
            kind: 'main',
            cell: ({ name, date, refusal }) => (
              <>
                {name}, {formatDate(date)}
                <small>{refusal && faultOfProblem(refusal).text}</small>
              </>
            ),
          },
          held.data.some(({ amount }) => amount) && {
            title: 'Share',
            kind: 'number',
            isExtra: true,
            cell: ({ amount }) => amount && <Figure of={amount} />,
          },
          may('write') && {
            title: 'Actions',
            kind: 'actions',
            cell: (occurrence) => (
              <div className="row-actions">
                <Opens isSmall dialog={(close) => <PostForm occurrence={occurrence} onClose={close} />}>
                  Post
                </Opens>
                <Opens
                  isSmall
                  kind="quiet"
                  dialog={(close) => <SkipForm occurrence={occurrence} onClose={close} />}
                >
                  Skip
                </Opens>
              </div>
            ),
          },
        ]}
      />
    </Card>
  );
}

interface HeldProps {
  occurrence: Occurrence;
  onClose: () => void;
}

function PostForm({ occurrence: { id, name, date: due }, onClose }: HeldProps): ReactNode {
  const usual = laterOf(due, useFirstOpenDay());
  const [{ date, asChanged }, bind] = useFields({ date: '', asChanged: false });
  return (
    <FormDialog
      title={`Post ${name} of ${formatDate(due)}`}
      action="Post"
      done="Posted"
      onClose={onClose}
      send={(client, key) =>
        client.business.act('occurrences', id, 'post', { date: date || usual, asChanged }, key)
      }
    >
      <TextField label="Date" type="date" required {...bind('date')} value={date || usual} />
      <Checkbox label="Use the schedule as it has been edited since" {...bind('asChanged')} />
    </FormDialog>
  );
}

function SkipForm({ occurrence: { id, name, date }, onClose }: HeldProps): ReactNode {
  const [{ reason }, bind] = useFields({ reason: '' });
  return (
    <FormDialog
      title={`Skip ${name} of ${formatDate(date)}`}
      subtitle="It will never be posted. Later dates are not affected."
      action="Skip"
      done="Skipped"
      isDangerous
      onClose={onClose}
      send={(client, key) => client.business.act('occurrences', id, 'skip', { reason: given(reason) }, key)}
    >
      <TextField label="Reason" {...bind('reason')} />
    </FormDialog>
  );
}
