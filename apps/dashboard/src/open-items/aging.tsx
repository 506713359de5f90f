import { isIsoDate } from '@counterfoil/calendar';
import type { BusinessAnswers } from '@counterfoil/client';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { agingBuckets, type AgingBucket, type AgingFigures } from '@counterfoil/open-items';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead, type Reading } from '../data/reads';
import { TextField } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card, Tile } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table, type Column } from '../ui/table';
import { RecordLink, sideNames } from '../records/records';
import { SidePage } from '../records/side-page';

const bucketTitles: Record<AgingBucket, string> = {
  current: 'Not yet due',
  '1-30': '1–30 days',
  '31-60': '31–60',
  '61-90': '61–90',
  'over-90': 'Over 90',
};

export function useAging(side: Side, date: string): Reading<BusinessAnswers['aging']> {
  return useRead(['aging', side, date], (client, moment) => client.business.aging({ ...moment, side, date }));
}

export function AgingTiles({ side }: { side: Side }): ReactNode {
  const place = usePlace();
  const { page } = sideNames[side];
  const totals = useAging(side, useBook().today).data?.totals;
  const tile = (label: string, to: string, figure: (total: AgingFigures) => Quantity): ReactNode => (
    <Tile label={label} to={to}>
      {totals?.map((total) => (
        <Figure key={total.currency} of={figure(total)} currency={total.currency} />
      ))}
      {!totals?.length && '–'}
    </Tile>
  );
  return (
    <div className="tiles" aria-busy={totals === undefined}>
      {tile(
        side === 'sale' ? 'Invoiced and unpaid' : 'Billed and unpaid',
        place(page, { state: 'open' }),
        ({ open }) => open,
      )}
      {tile('Overdue', place(page, { state: 'overdue' }), ({ open, buckets }) =>
        subtract(open, buckets.current),
      )}
      {tile('Over 60 days late', place(`${page}/aging`), ({ buckets }) =>
        add(buckets['61-90'], buckets['over-90']),
      )}
      {tile('Unapplied credit', place(`${page}/aging`), ({ credits }) => credits)}
    </div>
  );
}

export function Aging({ side }: { side: Side }): ReactNode {
  const { today } = useBook();
  const { filters, setFilters } = useFilters();
  const date = filters.date !== undefined && isIsoDate(filters.date) ? filters.date : today;
  const aging = useAging(side, date);
  const { party, parties } = sideNames[side];
  return (
    <SidePage
      side={side}
      filters={
        <TextField
          label="At the end of"
          type="date"
          isDeferred
          value={date}
          onChange={(day) => setFilters({ date: day }, { replace: true })}
        />
      }
    >
      <Loaded from={aging}>
        {(answer) => {
          const column = (
            title: string,
            figure: (figures: AgingFigures) => Quantity,
          ): Column<(typeof answer.parties)[number]> => {
            const cell = (figures: AgingFigures): ReactNode =>
              isZero(figure(figures)) ? (
                <span key={figures.currency} className="money muted">
                  –
                </span>
              ) : (
                <Figure key={figures.currency} of={figure(figures)} currency={figures.currency} />
              );
            return { title, kind: 'number', cell, foot: answer.totals.map(cell) };
          };
          return (
            <Card>
              <Table
                label="Aging"
                rows={answer.parties}
                empty={<Empty icon="check" title="Nothing is open on this day" />}
                columns={[
                  {
                    title: party,
                    kind: 'main',
                    foot: 'Total',
                    cell: (row) => (
                      <RecordLink list={parties} id={row.party} className="row-link">
                        {row.name}
                      </RecordLink>
                    ),
                  },
                  column('Balance', ({ balance }) => balance),
                  ...agingBuckets.map((bucket) =>
                    column(bucketTitles[bucket], ({ buckets }) => buckets[bucket]),
                  ),
                  column('Credits', ({ credits }) => negate(credits)),
                ]}
              />
              {answer.parties.length > 0 && (
                <p className="more muted">
                  Documents count in full here. The accounts leave out the part not yet delivered, and
                  whatever is under the cash method.
                </p>
              )}
            </Card>
          );
        }}
      </Loaded>
    </SidePage>
  );
}
