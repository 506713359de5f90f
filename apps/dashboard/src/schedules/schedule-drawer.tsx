import type { Occurrence, PostingSchedule } from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatMoney, formatQuantity, formatUnits } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { RecordLink, useRecords } from '../records/records';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { Facts } from '../ui/page';
import { Badge, Loaded } from '../ui/states';
import { ListTable, Table } from '../ui/table';
import { EntryScheduleForm } from './entry-schedule-form';
import { recurrenceInWords } from './recurrence';
import { SpreadForm } from './spread-form';
import { TradeScheduleForm } from './trade-schedule-form';

/** A spread lists all that is left of it, as far as this. What repeats may have no end, and shows a few. */
const [sharesShown, datesShown] = [600, 6];

export const kindInWords = ({ entry, invoice, bill }: PostingSchedule): string =>
  entry ? 'Entry' : invoice ? 'Invoice' : bill ? 'Bill' : 'Spread amount';

export function ScheduleDrawer({ id }: { id: string }): ReactNode {
  const { setFilters } = useFilters();
  const reading = useRead(['schedule', id], async (client, moment) => {
    const schedule = await client.business.get('schedules', id, moment);
    const party = (schedule.invoice ?? schedule.bill)?.party;
    const parties = schedule.invoice ? 'customers' : 'vendors';
    return { ...schedule, partyName: party && (await client.business.get(parties, party, moment)).name };
  });
  return (
    <Dialog
      shape="drawer"
      title={reading.data?.name ?? 'Schedule'}
      subtitle={reading.data && `${kindInWords(reading.data)} · ${recurrenceInWords(reading.data)}`}
      onClose={() => setFilters({ schedule: '' })}
    >
      <div className="dialog-body">
        <Loaded from={reading}>
          {({ partyName, ...schedule }) => (
            <>
              <Actions {...{ schedule, partyName }} />
              <Terms {...{ schedule, partyName }} />
              <Reached id={id} />
              {schedule.state === 'active' && <Upcoming schedule={schedule} />}
            </>
          )}
        </Loaded>
      </div>
    </Dialog>
  );
}

interface Shown {
  schedule: PostingSchedule;
  partyName: string | undefined;
}

function Actions({ schedule, partyName }: Shown): ReactNode {
  const { may } = useBook();
  if (!may('write') || schedule.state === 'stopped') return null;
  const edit = (onClose: () => void): ReactNode => {
    const form = { edits: schedule, onClose };
    if (schedule.entry) return <EntryScheduleForm {...form} />;
    if (schedule.spread) return <SpreadForm {...form} />;
    return (
      <TradeScheduleForm {...form} side={schedule.invoice ? 'sale' : 'purchase'} partyName={partyName} />
    );
  };
  const stop = (onClose: () => void): ReactNode => (
    <FormDialog
      title={`Stop ${schedule.name}`}
      action="Stop"
      done="Schedule stopped"
      isDangerous
      onClose={onClose}
      send={(client, key) => client.business.act('schedules', schedule.id, 'stop', {}, key)}
    >
      <p>What it has posted stays. It posts nothing more, and cannot be started again.</p>
    </FormDialog>
  );
  return (
    <div className="actions">
      <Opens dialog={edit}>Edit</Opens>
      {schedule.state === 'active' && <Opens dialog={stop}>Stop</Opens>}
    </div>
  );
}

function Terms({ schedule, partyName }: Shown): ReactNode {
  const { state, entry, invoice, bill, spread, left, currency = '' } = schedule;
  const trade = invoice ?? bill;
  const lines =
    entry?.postings.map(
      ({ account, amount }) => `${account}: ${amount ? formatMoney(amount) : 'the rest'}`,
    ) ??
    trade?.lines?.map(
      ({ description, item, quantity = '1', price }) =>
        `${formatUnits(quantity)} × ${description ?? item ?? ''}${price ? ` at ${formatQuantity(price)}` : ''}`,
    );
  return (
    <Facts
      of={{
        State: <Badge tone={state === 'active' ? 'good' : 'plain'}>{inWords(state)}</Badge>,
        [invoice ? 'Customer' : 'Vendor']: partyName,
        Lines: lines?.join('\n'),
        'Each one is': trade && (trade.approve ? 'Approved' : 'Left as a draft'),
        Debit: spread?.debit,
        Credit: spread?.credit,
        'Whole amount': spread && formatMoney({ quantity: spread.amount, commodity: currency }),
        'Not yet posted': left && formatMoney({ quantity: left, commodity: currency }),
      }}
    />
  );
}

function outcomeOf({ state, entry, document, date, postedOn = date, reason }: Occurrence): ReactNode {
  const when = postedOn === date ? '' : ` on ${formatDate(postedOn)}`;
  if (entry) return <EntryLink id={entry}>Posted{when}</EntryLink>;
  if (document)
    return (
      <RecordLink id={document} className="row-link">
        Made{when}
      </RecordLink>
    );
  return state === 'held' ? <Badge tone="warn">Not posted</Badge> : `Skipped${reason ? `: ${reason}` : ''}`;
}

function Reached({ id }: { id: string }): ReactNode {
  const reached = useRecords('occurrences', { of: id });
  if (reached.data?.length === 0) return null;
  return (
    <section>
      <h3>So far</h3>
      <div className="card">
        <ListTable
          label="So far"
          from={reached}
          columns={[
            { title: 'Date', cell: ({ date }) => formatDate(date) },
            { title: 'Outcome', kind: 'main', cell: outcomeOf },
            reached.data?.[0]?.amount !== undefined && {
              title: 'Share',
              kind: 'number',
              cell: ({ amount = '0' }) => formatQuantity(amount),
            },
          ]}
        />
      </div>
    </section>
  );
}

function Upcoming({ schedule: { id, spread } }: { schedule: PostingSchedule }): ReactNode {
  const reading = useRead(['upcoming', id], (client, moment) =>
    client.callRoute('GET /schedules/:id/upcoming', {
      id,
      query: { ...moment, limit: spread ? sharesShown : datesShown },
    }),
  );
  return (
    <section>
      <h3>To come</h3>
      <div className="card">
        <Loaded from={reading}>
          {({ upcoming, hasMore }) => (
            <>
              <Table
                label="To come"
                rows={upcoming}
                columns={[
                  { title: 'Date', kind: 'main', cell: ({ date }) => formatDate(date) },
                  spread && {
                    title: 'Share',
                    kind: 'number',
                    cell: ({ amount = '0' }) => formatQuantity(amount),
                  },
                  spread && {
                    title: 'Left after it',
                    kind: 'number',
                    cell: ({ left = '0' }) => formatQuantity(left),
                  },
                ]}
              />
              {hasMore && <p className="more muted">and later dates</p>}
            </>
          )}
        </Loaded>
      </div>
    </section>
  );
}
