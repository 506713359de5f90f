import type { RegisterAnswerRow } from '@counterfoil/client';
import { useWindowVirtualizer } from '@tanstack/react-virtual';
import { memo, useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { usePages, type Pages } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatDate } from '../format/dates';
import { accountTerm } from '../format/words';
import { AccountField, AccountName } from '../ui/account-field';
import { Button } from '../ui/button';
import { classes } from '../ui/classes';
import { Download } from '../ui/download';
import { given, SelectField } from '../ui/fields';
import { Money } from '../ui/money';
import { Card, inCurrency, Page } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Badge, Empty, Loaded, Loading } from '../ui/states';
import { CatchUp, followRowLink } from '../ui/table';

const pageRows = 200;
/** A search reads until its page is full, so its first is only a screenful. */
const firstMatches = 30;
/** The next page is asked for while this many rows are still to come. */
const rowsAhead = 120;

export function Register(): ReactNode {
  const { currency } = useBook();
  const { filters, setFilters } = useFilters();
  const period = usePeriod('all');
  const { account = '', q = '' } = filters;
  const order = filters.order === 'date' ? 'date' : 'newest';
  const terms = [account && accountTerm(account), q.trim() && (account ? `( ${q} )` : q)];
  const isPlainText = /^[\p{L}\p{N} ]+$/u.test(q.trim());
  const isBalance = account !== '' && q.trim() === '';
  const parameters = {
    ...period.range,
    query: given(terms.filter(Boolean).join(' and ')),
    historical: isBalance,
  };
  // A search would have to read all that it matches before its newest row had a total.
  const hasTotal = isBalance || (order === 'date' && parameters.query !== undefined);
  const listing = usePages(
    ['register', parameters, order],
    async (client, moment, cursor: string | undefined) => {
      const { rows, next, position } = await client.register({
        ...moment,
        ...parameters,
        order,
        noTotal: !hasTotal,
        limit: cursor === undefined && q !== '' ? firstMatches : pageRows,
        cursor,
      });
      return { items: order === 'newest' && !hasTotal ? withLinesInOrder(rows) : rows, next, position };
    },
  );
  return (
    <Page
      title="Register"
      subtitle={`Postings, with credits negative${inCurrency(currency)}`}
      actions={
        <Download
          file="register.csv"
          read={(client, moment) => client.csv('register', { ...moment, ...parameters })}
        >
          CSV
        </Download>
      }
      filters={
        <>
          <SearchField label="Query" placeholder="@payee, account, =note, %tag, expr 'amount > 100'" />
          <AccountFilter account={account} onChange={(chosen) => setFilters({ account: chosen })} />
          <PeriodPicker period={period} hasAllTime />
          <SelectField
            label="Order"
            value={order}
            options={[
              ['newest', 'Newest first'],
              ['date', 'Oldest first'],
            ]}
            onChange={(chosen) => setFilters({ order: chosen })}
          />
        </>
      }
    >
      {listing.catchUp && <CatchUp onClick={listing.catchUp} />}
      <Loaded from={listing}>
        {(rows) => (
          <Card>
            {rows.length === 0 ? (
              <Empty
                title="No postings match"
                action={
                  isPlainText && (
                    <Button onClick={() => setFilters({ q: `@"${q.trim()}"` })}>
                      Search descriptions instead
                    </Button>
                  )
                }
              >
                {isPlainText && 'Bare words match accounts, and a word after @ matches descriptions.'}
              </Empty>
            ) : (
              <Rows
                rows={rows}
                listing={listing}
                totalTitle={hasTotal ? (isBalance ? 'Balance' : 'Total') : undefined}
              />
            )}
          </Card>
        )}
      </Loaded>
    </Page>
  );
}

/** Entries stay newest first, but each reads from its first line. */
function withLinesInOrder(rows: RegisterAnswerRow[]): RegisterAnswerRow[] {
  const entries: RegisterAnswerRow[][] = [];
  for (const [at, row] of rows.entries()) {
    if (continues(row, rows[at - 1])) entries.at(-1)?.unshift(row);
    else entries.push([row]);
  }
  return entries.flat();
}

function continues(row: RegisterAnswerRow, previous: RegisterAnswerRow | undefined): boolean {
  return previous?.entryId === row.entryId && previous.date === row.date;
}

function AccountFilter({
  account,
  onChange,
}: {
  account: string;
  onChange: (account: string) => void;
}): ReactNode {
  const [typed, setTyped] = useState<string>();
  const settle = (text: string): void => {
    setTyped(undefined);
    if (text !== account) onChange(text);
  };
  return (
    <AccountField
      label="Account"
      className="roomy"
      placeholder="All accounts"
      offers={() => true}
      value={typed ?? account}
      onChange={(text) => (text === '' ? settle('') : setTyped(text))}
      onChoose={settle}
      onLeave={() => typed !== undefined && settle(typed.trim())}
    />
  );
}

/** Only the rows in sight exist in the page. */
function Rows({
  rows,
  listing,
  totalTitle,
}: {
  rows: RegisterAnswerRow[];
  listing: Pages<unknown>;
  totalTitle: string | undefined;
}): ReactNode {
  const body = useRef<HTMLDivElement>(null);
  const [scrollMargin, setScrollMargin] = useState(0);
  const hasNotice = Boolean(listing.catchUp ?? listing.error);
  useLayoutEffect(
    () => setScrollMargin((body.current?.getBoundingClientRect().top ?? 0) + scrollY),
    [hasNotice],
  );
  const virtualizer = useWindowVirtualizer({
    count: rows.length,
    estimateSize: () => 36,
    overscan: 12,
    scrollMargin,
    useFlushSync: false,
  });
  const inSight = virtualizer.getVirtualItems();
  const needsMore =
    listing.hasMore && !listing.error && (inSight.at(-1)?.index ?? 0) > rows.length - rowsAhead;
  useEffect(() => {
    if (needsMore) listing.loadMore();
  }, [needsMore, listing]);
  return (
    <>
      <div
        className={classes('register', totalTitle && 'totalled')}
        role="table"
        aria-label="Postings"
        aria-rowcount={listing.hasMore ? -1 : rows.length + 1}
      >
        <div className="register-row register-head" role="row" aria-rowindex={1}>
          {['Date', 'Description', 'Account', 'Amount', totalTitle].map(
            (title) =>
              title && (
                <span key={title} role="columnheader">
                  {title}
                </span>
              ),
          )}
        </div>
        <div ref={body} role="rowgroup" style={{ height: virtualizer.getTotalSize() }}>
          {inSight.map(({ index, start }) => {
            const row = rows[index] as RegisterAnswerRow;
            const isContinued = continues(row, rows[index - 1]);
            return (
              <div
                key={index}
                ref={virtualizer.measureElement}
                data-index={index}
                role="row"
                aria-rowindex={index + 2}
                className={classes('register-row', isContinued && 'continued')}
                style={{ transform: `translateY(${start - scrollMargin}px)` }}
                onClick={followRowLink}
              >
                <Cells row={row} hasTotal={totalTitle !== undefined} />
              </div>
            );
          })}
        </div>
      </div>
      {needsMore && <Loading />}
    </>
  );
}

const Cells = memo(function Cells({
  row,
  hasTotal,
}: {
  row: RegisterAnswerRow;
  hasTotal: boolean;
}): ReactNode {
  return (
    <>
      <span role="cell" className="muted">
        {formatDate(row.date)}
      </span>
      <span role="cell">
        <EntryLink id={row.entryId ?? ''}>{row.description}</EntryLink>
        {row.reverses && <Badge tone="info">Reversal</Badge>}
        {row.status === 'pending' && <Badge tone="warn">Pending</Badge>}
      </span>
      <span role="cell">
        <AccountName account={row.account} />
        {row.kind && <Badge>Virtual</Badge>}
      </span>
      <span role="cell">
        <Money of={row.amount} />
      </span>
      {hasTotal && (
        <span role="cell" className="muted">
          <Money of={row.total} />
        </span>
      )}
    </>
  );
});
