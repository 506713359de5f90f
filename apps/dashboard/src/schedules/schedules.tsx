import { reachedOf } from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { useHasTrade } from '../data/trade';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { useRecords } from '../records/records';
import { Opens } from '../ui/dialog';
import { Figure } from '../ui/money';
import { Card, Page } from '../ui/page';
import { Badge, Empty } from '../ui/states';
import { ListTable } from '../ui/table';
import { EntryScheduleForm } from './entry-schedule-form';
import { HeldOccurrences } from './held';
import { recurrenceInWords } from './recurrence';
import { kindInWords, ScheduleDrawer } from './schedule-drawer';
import { SpreadForm } from './spread-form';
import { TradeScheduleForm } from './trade-schedule-form';

type Forms = Record<string, (close: () => void) => ReactNode>;

const entryForms: Forms = {
  'Repeat an entry': (close) => <EntryScheduleForm onClose={close} />,
  'Spread an amount': (close) => <SpreadForm onClose={close} />,
};
const tradeForms: Forms = {
  'Repeat an invoice': (close) => <TradeScheduleForm side="sale" onClose={close} />,
  'Repeat a bill': (close) => <TradeScheduleForm side="purchase" onClose={close} />,
};

export function Schedules(): ReactNode {
  const { may } = useBook();
  const { filters, changed } = useFilters();
  const forms = { ...entryForms, ...(useHasTrade() && tradeForms) };
  const listing = useRecords('schedules', {});
  return (
    <Page
      title="Schedules"
      subtitle="What posts by itself"
      actions={
        may('write') &&
        Object.entries(forms).map(([label, dialog]) => (
          <Opens key={label} dialog={dialog}>
            {label}
          </Opens>
        ))
      }
    >
      <HeldOccurrences />
      <Card>
        <ListTable
          label="Schedules"
          from={listing}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="repeat" title="No schedules yet">
              Repeat the rent or a subscription, or spread depreciation, a prepayment or an accrual over its
              periods.
            </Empty>
          }
          columns={[
            {
              title: 'Schedule',
              kind: 'main',
              cell: (schedule) => (
                <>
                  <Link className="row-link" to={changed({ schedule: schedule.id })}>
                    {schedule.name}
                  </Link>
                  <small>
                    {kindInWords(schedule)} · {recurrenceInWords(schedule)}
                  </small>
                </>
              ),
            },
            {
              title: 'Next',
              cell: ({ next, state }) => (next ? formatDate(next) : <Badge>{inWords(state)}</Badge>),
            },
            {
              title: 'So far',
              kind: 'number',
              isExtra: true,
              cell: (schedule) => `${reachedOf(schedule)}${schedule.count ? ` of ${schedule.count}` : ''}`,
            },
            {
              title: 'Left',
              kind: 'number',
              cell: ({ left, currency }) => left && <Figure of={left} currency={currency} />,
            },
          ]}
        />
      </Card>
      {filters.schedule !== undefined && <ScheduleDrawer key={filters.schedule} id={filters.schedule} />}
    </Page>
  );
}
