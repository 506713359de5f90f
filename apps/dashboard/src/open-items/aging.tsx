import { isIsoDate } from '@counterfoil/calendar';
import type { BusinessAnswers } from '@counterfoil/client';
import { add, isZero, negate, subtract, type Quantity } from '@counterfoil/money';
import { agingBuckets, type AgingBucket, type AgingFigures } from '@counterfoil/open-items';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead, type Reading } from '../data/reads';
import { Opens } from '../ui/dialog';
import { TableDownloads } from '../ui/download';
import { TextField } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card, Tile } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { Table, type Column } from '../ui/table';
import { RecordLink, sideNames } from '../records/records';
import { SidePage } from '../records/side-page';
import { ComparisonTable } from '../tie-out/comparison-table';
import { OpeningItemForm } from './opening-item-form';

const bucketTitles: Record<AgingBucket, string> = {
  current: 'Not yet due',
  '1-30': '1–30 days',
  '31-60': '31–60',
  '61-90': '61–90',
  'over-90': 'Over 90',
};

export function useAging(side: Side, date: string, differences = false): Reading<BusinessAnswers['aging']> {
  return useRead(['aging', side, date, differences], (client, moment) =>
    client.business.aging({ ...moment, side, date, differences }),
  );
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
  const { today, may } = useBook();
  const { filters, setFilters } = useFilters();
  const date = filters.date !== undefined && isIsoDate(filters.date) ? filters.date : today;
  const aging = useAging(side, date, true);
  const { party, parties } = sideNames[side];
  return (
    <SidePage
      side={side}
      actions={
        <>
          <TableDownloads
            name={`aging-${date}`}
            read={(client, format, moment) =>
              client.business.agingFile(format, { ...moment, side, date, differences: true })
            }
          />
          {may('write') && (
            <Opens icon="person" dialog={(close) => <OpeningItemForm side={side} onClose={close} />}>
              Add an opening item
            </Opens>
          )}
        </>
      }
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
            <div className="stack">
              {answer.warnings?.map((warning) => (
                <Notice key={warning} tone="warn">
                  {warning}
                </Notice>
              ))}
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
              </Card>
              {answer.differences?.map((own) =>
                own.items.length === 0 && isZero(own.unexplained) ? null : (
                  <Card key={own.currency} title="From the aging to its account">
                    <ComparisonTable label="Differences" basis="The aging" of={own} currency={own.currency} />
                  </Card>
                ),
              )}
            </div>
          );
        }}
      </Loaded>
    </SidePage>
  );
}
