/** When a schedule posts: the fields that every schedule's form has, and the same in words. */
import { addMonths, isIsoDate, type IsoDate } from '@counterfoil/calendar';
import type { BookClient, Positioned } from '@counterfoil/client';
import {
  occurrenceDate,
  pastOccurrencesMax,
  reachedOf,
  type PostingSchedule,
  type Recurrence,
  type ScheduleTemplate,
  type ScheduleUnit,
} from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { counted } from '../format/words';
import { FormDialog } from '../ui/dialog';
import { Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';

const usualRhythms = ['1 week', '2 week', '1 month', '2 month', '1 quarter', '6 month', '1 year'];

function rhythmInWords(rhythm: string): string {
  const [interval, every = ''] = rhythm.split(' ');
  return interval === '1' ? `Every ${every}` : `Every ${interval ?? ''} ${every}s`;
}

export const recurrenceInWords = ({ every, interval = 1, monthEnd }: Recurrence): string =>
  rhythmInWords(`${interval} ${every}`) + (monthEnd ? ', at the month’s end' : '');

export interface ScheduleFormProps {
  edits?: PostingSchedule;
  onClose: () => void;
}

interface ScheduleDialogProps extends ScheduleFormProps {
  title: string;
  /** What it is made from, which is the date before its first. */
  original?: { name: string; date: IsoDate };
  isSpread?: boolean;
  summary?: (count: number | undefined) => ReactNode;
  template: (client: BookClient, key: string) => ScheduleTemplate | Promise<ScheduleTemplate>;
  children: ReactNode;
}

export function ScheduleDialog({
  title,
  edits,
  original,
  isSpread = false,
  summary,
  template,
  onClose,
  children,
}: ScheduleDialogProps): ReactNode {
  const { today } = useBook();
  const navigate = useNavigate();
  const place = usePlace();
  const [fields, bind] = useFields({
    name: edits?.name ?? original?.name.slice(0, 200) ?? '',
    start: edits?.start ?? (original ? addMonths(original.date, 1) : today),
    every: `${edits?.interval ?? 1} ${edits?.every ?? 'month'}`,
    monthEnd: edits ? (edits.monthEnd ?? false) : isSpread,
    count: String(edits?.count ?? (isSpread ? 12 : '')),
    end: edits?.end ?? '',
  });
  const [interval, every] = fields.every.split(' ') as [string, ScheduleUnit];
  const hasMonths = every !== 'day' && every !== 'week';
  const recurrence: Recurrence = {
    ...{ start: fields.start, every, interval: Number(interval), end: given(fields.end) },
    monthEnd: (hasMonths && fields.monthEnd) || undefined,
    count: given(fields.count) === undefined ? undefined : Number(fields.count),
  };
  const reached = edits ? reachedOf(edits) : 0;
  const hasBegun = reached > 0;
  let due = 0;
  while (
    isIsoDate(fields.start) &&
    due < pastOccurrencesMax &&
    (occurrenceDate(recurrence, reached + due + 1) ?? '~') <= today
  )
    due++;

  async function send(client: BookClient, key: string): Promise<Positioned & { id: string }> {
    const body = { name: fields.name.trim(), ...recurrence, ...(await template(client, key)) };
    return edits
      ? client.business.put('schedules', edits.id, body, key)
      : client.business.create('schedules', body, key);
  }
  return (
    <FormDialog
      title={edits ? `Edit ${edits.name}` : title}
      subtitle={
        due > 0
          ? `${counted(due, 'date')} up to today will be posted as soon as you save.`
          : 'Each date is posted when it comes.'
      }
      shape="wide"
      action="Save schedule"
      done="Schedule saved"
      summary={summary?.(recurrence.count)}
      send={send}
      onClose={onClose}
      onDone={({ id }) => {
        onClose();
        void navigate(place('schedules', { schedule: id }));
      }}
    >
      <div className="form-row top">
        <TextField label="Name" className="grows" required {...bind('name')} />
        <TextField label="First date" type="date" required disabled={hasBegun} {...bind('start')} />
        <SelectField
          label="How often"
          disabled={hasBegun}
          options={[...new Set([...usualRhythms, fields.every])].map((rhythm) => [
            rhythm,
            rhythmInWords(rhythm),
          ])}
          {...bind('every')}
        />
        <TextField
          label={isSpread ? 'Periods' : 'Times'}
          className="short"
          type="number"
          min={1}
          max={10_000}
          required={isSpread}
          disabled={isSpread && hasBegun}
          placeholder="No end"
          {...bind('count')}
        />
        {edits?.end !== undefined && <TextField label="Last date" type="date" {...bind('end')} />}
      </div>
      {hasMonths && !hasBegun && <Checkbox label="On the last day of the month" {...bind('monthEnd')} />}
      {children}
    </FormDialog>
  );
}
