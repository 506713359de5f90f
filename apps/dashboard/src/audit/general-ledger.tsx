import type { GeneralLedgerAccount, GeneralLedgerAnswer, GeneralLedgerRow } from '@counterfoil/client';
import { isZero, type Quantity } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { PeriodPicker, usePeriod } from '../data/period';
import { usePages } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatMoney, formatQuantity, placesOf } from '../format/amounts';
import { formatDate, formatDays, formatTime } from '../format/dates';
import { Button } from '../ui/button';
import { TableDownloads } from '../ui/download';
import { Card, inCurrency, Page } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { CatchUp, Table } from '../ui/table';
import { AccountFilter } from './account-filter';
import { actorName } from './events';
import { auditTabs } from './tabs';

const pageRows = 200;

export function GeneralLedger(): ReactNode {
  const { account } = useFilters().filters;
  const period = usePeriod('year');
  const parameters = { from: period.from, to: period.to, account };
  const pages = usePages(
    ['general ledger', parameters],
    async (client, moment, cursor: string | undefined) => {
      const page = await client.audit.generalLedger({ ...moment, ...parameters, limit: pageRows, cursor });
      return { items: [page], next: page.next };
    },
  );
  return (
    <Page
      title="Audit"
      subtitle="Every posting by account, with who recorded it"
      tabs={auditTabs}
      actions={
        <TableDownloads
          name="general-ledger"
          read={(client, format, moment) =>
            client.audit.generalLedgerFile(format, { ...moment, ...parameters })
          }
        />
      }
      filters={
        <>
          <PeriodPicker period={period} />
          <AccountFilter />
        </>
      }
    >
      <Loaded from={pages}>
        {(read) => (
          <>
            {pages.catchUp && <CatchUp onClick={pages.catchUp} />}
            {read[0] && <Summary ledger={read[0]} isWhole={account === undefined} />}
            {joined(read).map((section) => (
              <Section
                key={`${section.account} ${section.currency}`}
                section={section}
                currency={read[0]?.currency ?? ''}
              />
            ))}
            {pages.hasMore && (
              <div className="more">
                <Button onClick={pages.loadMore}>Show more</Button>
              </div>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** An account whose rows go on over several pages is shown as one. */
function joined(pages: GeneralLedgerAnswer[]): GeneralLedgerAccount[] {
  const sections: GeneralLedgerAccount[] = [];
  for (const section of pages.flatMap(({ accounts }) => accounts)) {
    const unfinished = sections.at(-1)?.debit === undefined ? sections.pop() : undefined;
    sections.push({ ...section, rows: [...(unfinished?.rows ?? []), ...section.rows] });
  }
  return sections;
}

function Summary({ ledger, isWhole }: { ledger: GeneralLedgerAnswer; isWhole: boolean }): ReactNode {
  const place = usePlace();
  const { from, to, currency, totals, warnings, accounts } = ledger;
  const [debit, credit] = [totals.debit, totals.credit].map((total) =>
    formatQuantity(total, placesOf(currency)),
  );
  if (accounts.length === 0)
    return (
      <Card>
        <Empty icon="book" title="There is no balance or posting in this period" />
      </Card>
    );
  return (
    <>
      {warnings.length > 0 && <Notice tone="warn">{warnings.join(' ')}</Notice>}
      <Notice
        tone="info"
        action={isWhole && <Link to={place('statements/trial-balance', { from, to })}>Trial balance</Link>}
      >
        The closing balances come to {debit} debit and {credit} credit.
        <small>
          {formatDays(ledger)}
          {inCurrency(currency)} · credit balances are below zero
        </small>
      </Notice>
    </>
  );
}

function Section({ section, currency }: { section: GeneralLedgerAccount; currency: string }): ReactNode {
  const { account, code, opening, closing, value, debit, credit, rows } = section;
  const isForeign = section.currency !== currency;
  const isFinished = debit !== undefined;
  const figure = (quantity: Quantity | undefined): ReactNode => quantity && formatQuantity(quantity);
  const side = (quantity: Quantity | undefined): ReactNode =>
    quantity && !isZero(quantity) && figure(quantity);
  return (
    <Card
      className="ledger-account"
      title={code === undefined ? account : `${code} ${account}`}
      aside={isForeign && <span className="muted">in {section.currency || 'no commodity'}</span>}
    >
      <Table<GeneralLedgerRow | undefined>
        label={`Postings of ${account}${isForeign ? ` in ${section.currency}` : ''}`}
        rows={[undefined, ...rows]}
        columns={[
          { title: 'Date', isExtra: true, cell: (row) => row && formatDate(row.date) },
          {
            title: 'Entry',
            kind: 'main',
            foot: isFinished ? 'Closing balance' : undefined,
            cell: (row) => (row ? <EntryCell row={row} /> : <span className="muted">Opening balance</span>),
          },
          {
            title: 'Recorded',
            isExtra: true,
            cell: (row) =>
              row && (
                <div className="clipped">
                  <span>{actorName(row)}</span>
                  <small>{formatTime(row.recordedAt)}</small>
                </div>
              ),
          },
          {
            title: 'Debit',
            kind: 'number',
            isExtra: true,
            foot: figure(debit),
            cell: (row) => side(row?.debit),
          },
          {
            title: 'Credit',
            kind: 'number',
            isExtra: true,
            foot: figure(credit),
            cell: (row) => side(row?.credit),
          },
          {
            title: 'Balance',
            kind: 'number',
            foot: isFinished ? (
              <>
                {figure(closing)}
                {isForeign && value !== null && (
                  <small>{formatMoney({ quantity: value, commodity: currency }, placesOf(currency))}</small>
                )}
              </>
            ) : undefined,
            cell: (row) => (
              <>
                {figure(row?.balance ?? opening)}
                {row && (
                  <small className="narrow-only">
                    {isZero(row.credit) ? 'Dr' : 'Cr'} {figure(isZero(row.credit) ? row.debit : row.credit)}
                  </small>
                )}
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

function EntryCell({ row }: { row: GeneralLedgerRow }): ReactNode {
  const { entryId, description, number, document, amount, date } = row;
  return (
    <div className="clipped">
      <EntryLink id={entryId}>{description}</EntryLink>
      <small>
        <span className="narrow-only">{formatDate(date)} · </span>
        {[`No. ${number}`, document, amount && formatMoney(amount)].filter(Boolean).join(' · ')}
      </small>
    </div>
  );
}
