import { addMonths, startOf } from '@counterfoil/calendar';
import type { TrendAnswer } from '@counterfoil/client';
import { absolute, add, isNegative, isZero, subtract } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { useHasTrade } from '../data/trade';
import { EntryLink } from '../entries/entry-link';
import { formatQuantity, placesOf } from '../format/amounts';
import { formatDate, formatMonth } from '../format/dates';
import { isMargin, RatioBand, ratioText } from '../statements/ratios';
import { Warnings } from '../statements/warnings';
import { AccountName } from '../ui/account-field';
import { Chart, Legend, usePlotAhead, type Series } from '../ui/chart';
import { Figure, Money } from '../ui/money';
import { Card, inCurrency, Page, Tile } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { BudgetUse, plannedLines, useBudget } from './budget-lines';

type Month = TrendAnswer['months'][number];
type Measure = Exclude<keyof Month, 'from' | 'to'>;

const linesShown = 6;

export function Overview(): ReactNode {
  const { lastDay, today, currency, may } = useBook();
  const place = usePlace();
  if (lastDay === undefined)
    return (
      <Page title="Overview">
        <Card>
          <Empty
            icon="book"
            title="This book has no entries"
            action={
              may('write') && (
                <Link className="button" to={place('import')}>
                  Import a file
                </Link>
              )
            }
          >
            {may('write') && 'Import a journal or a bank statement, or press N to post the first entry.'}
          </Empty>
        </Card>
      </Page>
    );
  const day = lastDay < addMonths(startOf(today, { unit: 'month' }), -1) ? lastDay : today;
  return (
    <Page
      title="Overview"
      subtitle={`${formatDate(day)}${day === today ? '' : ', the day of the last entry'}${inCurrency(currency)}`}
    >
      <Trend day={day} />
      <div className="columns three">
        <LatestEntries />
        <BudgetCard day={day} />
        <RatioCard day={day} />
      </div>
    </Page>
  );
}

function Trend({ day }: { day: string }): ReactNode {
  const from = addMonths(startOf(day, { unit: 'month' }), -11);
  const trend = useRead(['trend', day], (client, moment) => client.trend({ ...moment, from, to: day }));
  usePlotAhead();
  return (
    <Loaded from={trend}>
      {({ months, warnings, suggestedCurrency }) => (
        <>
          <Warnings of={warnings} suggestedCurrency={suggestedCurrency} />
          <Tiles months={months} day={day} />
          <div className="columns">
            <TrendCard
              title="Income and expenses"
              months={months}
              series={{
                income: { name: 'Income', colour: 'first', shape: 'bar' },
                expenses: { name: 'Expenses', colour: 'second', shape: 'bar' },
              }}
            />
            <TrendCard
              title="Net worth and cash"
              months={months}
              series={{
                netWorth: { name: 'Net worth', colour: 'first', shape: 'area' },
                cash: { name: 'Cash', colour: 'third', shape: 'line' },
              }}
            />
          </div>
        </>
      )}
    </Loaded>
  );
}

function Tiles({ months, day }: { months: Month[]; day: string }): ReactNode {
  const { currency } = useBook();
  const place = usePlace();
  const [before, latest] = months.slice(-2);
  if (before === undefined || latest === undefined) return null;
  const tile = (
    label: string,
    measure: Measure,
    to = place('statements', { to: day, basis: 'market' }),
  ): ReactNode => {
    const change = subtract(latest[measure], before[measure]);
    const note = isZero(change)
      ? 'No change'
      : `${isNegative(change) ? '↓' : '↑'} ${formatQuantity(absolute(change), placesOf(currency))}`;
    return (
      <Tile label={label} to={to} note={`${note} in ${formatMonth(day).slice(0, 3)}`}>
        <Figure of={latest[measure]} />
      </Tile>
    );
  };
  // A journal without roles does not say which of its accounts are owed.
  const hasTrade = months.some(({ receivables, payables }) => !isZero(receivables) || !isZero(payables));
  return (
    <div className="tiles">
      {tile('Net worth', 'netWorth')}
      {tile('Cash', 'cash')}
      <Tile
        label="Net income"
        to={place('statements/income', { from: months[0]?.from, to: day })}
        note="Over 12 months"
      >
        <Figure of={months.reduce((sum, { netIncome }) => add(sum, netIncome), '0')} />
      </Tile>
      {hasTrade ? tile('Receivables', 'receivables') : tile('Assets', 'assets')}
      {hasTrade ? tile('Payables', 'payables') : tile('Liabilities', 'liabilities')}
    </div>
  );
}

function TrendCard({
  title,
  months,
  series,
}: {
  title: string;
  months: Month[];
  series: Partial<Record<Measure, Series>>;
}): ReactNode {
  const { currency } = useBook();
  const measures = Object.keys(series) as Measure[];
  return (
    <Card title={title} aside={<Legend series={Object.values(series)} />}>
      <Chart
        label={`${title}, by month`}
        series={Object.values(series)}
        places={placesOf(currency)}
        points={months.map((month) => ({
          label: formatMonth(month.from),
          values: measures.map((measure) => month[measure]),
        }))}
      />
    </Card>
  );
}

function LatestEntries(): ReactNode {
  const place = usePlace();
  const latest = useRead(['latest'], (client, moment) =>
    client.register({ ...moment, order: 'newest', noTotal: true, limit: 100 }),
  );
  return (
    <Card title="Latest entries" aside={<Link to={place('register')}>Register</Link>}>
      <Loaded from={latest}>
        {({ rows }) => (
          <div className="headless">
            <Table
              label="Latest entries"
              // Newest first, an entry's first line comes last.
              rows={[...new Map(rows.map((row) => [row.entryId, row])).values()].slice(0, linesShown)}
              columns={[
                {
                  title: 'Entry',
                  kind: 'main',
                  cell: ({ entryId, description, date, account }) => (
                    <div className="clipped">
                      <EntryLink id={entryId ?? ''}>{description}</EntryLink>
                      <small>
                        {formatDate(date)} · {account}
                      </small>
                    </div>
                  ),
                },
                { title: 'Amount', kind: 'number', cell: ({ amount }) => <Money of={amount} /> },
              ]}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}

function BudgetCard({ day }: { day: string }): ReactNode {
  const place = usePlace();
  const begin = startOf(day, { unit: 'month' });
  const budget = useBudget({ begin, end: addMonths(begin, 1) });
  return (
    <Card title={`Budget for ${formatMonth(day)}`} aside={<Link to={place('budget')}>Budget</Link>}>
      <Loaded from={budget}>
        {({ accounts }) => {
          const lines = plannedLines(accounts).slice(0, linesShown);
          if (lines.length === 0) return <Empty icon="gauge" title="Nothing is budgeted" />;
          return (
            <ul className="budget-use">
              {lines.map((line) => (
                <li key={line.account}>
                  <AccountName account={line.account.slice(line.account.indexOf(':') + 1)} />
                  <small>
                    {line.actual.length === 0 ? <Figure of="0" /> : <Money of={line.actual} isRounded />} of{' '}
                    <Money of={line.budgeted} isRounded />
                  </small>
                  <BudgetUse line={line} />
                </li>
              ))}
            </ul>
          );
        }}
      </Loaded>
    </Card>
  );
}

function RatioCard({ day }: { day: string }): ReactNode {
  const place = usePlace();
  const hasTrade = useHasTrade();
  const ratios = useRead(['ratios', day], (client, moment) =>
    client.statement('ratios', { ...moment, to: day }),
  );
  return (
    <Card title="Ratios, year to date" aside={<Link to={place('statements/ratios')}>Details</Link>}>
      <Loaded from={ratios}>
        {({ rows }) => (
          <div className="headless roomy">
            <Table
              label="Ratios"
              rows={rows.filter((row) => hasTrade || !isMargin(row))}
              columns={[
                { title: 'Ratio', kind: 'main', cell: ({ label }) => label },
                { title: 'Value', kind: 'number', cell: (row) => ratioText(row, 0) },
                { title: 'Standing', kind: 'number', cell: (row) => <RatioBand row={row} /> },
              ]}
            />
          </div>
        )}
      </Loaded>
    </Card>
  );
}
