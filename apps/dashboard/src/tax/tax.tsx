import { earlierOf, laterOf } from '@counterfoil/calendar';
import { daysNamed } from '@counterfoil/ledger';
import { isNegative, isZero, negate } from '@counterfoil/money';
import type { TaxReport, TaxRow } from '@counterfoil/tax';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { EntryLink } from '../entries/entry-link';
import { formatMoney } from '../format/amounts';
import { formatDate } from '../format/dates';
import { useChoices } from '../records/records';
import { Opens } from '../ui/dialog';
import { TableDownloads } from '../ui/download';
import { Figure } from '../ui/money';
import { Card, inCurrency, Page, Tile } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { RowButton, Table } from '../ui/table';
import { TaxCodeForm, TaxCodes } from './tax-codes';
import { TaxEntries, type TaxFigure } from './tax-entries';
import { TaxReturns } from './tax-returns';

export function Tax(): ReactNode {
  const { may, currency } = useBook();
  const period = usePeriod('year');
  const parameters = { from: period.from, to: period.to, interval: 'quarter' } as const;
  const report = useRead(['tax', parameters], (client, moment) =>
    client.business.tax({ ...moment, ...parameters }),
  );
  const [opened, setOpened] = useState<TaxFigure>();
  return (
    <Page
      title="Tax"
      subtitle={`Every posting to a tax account${inCurrency(currency)}`}
      filters={<PeriodPicker period={period} />}
      actions={
        <>
          <TableDownloads
            name="tax"
            read={(client, format, moment) => client.business.taxFile(format, { ...moment, ...parameters })}
          />
          {may('write') && (
            <Opens icon="plus" dialog={(close) => <TaxCodeForm onClose={close} />}>
              New tax code
            </Opens>
          )}
        </>
      }
    >
      <Loaded from={report}>
        {(shown) => (
          <>
            <Totals report={shown} />
            <Card>
              <Rows label="Tax by quarter" report={shown} rows={shown.rows} onOpen={setOpened} />
            </Card>
            {shown.withheld.length > 0 && (
              <Card title="Withheld">
                <Rows label="Withheld tax" report={shown} rows={shown.withheld} onOpen={setOpened} />
              </Card>
            )}
            {shown.returnsPaid.length > 0 && <ReturnsPaid report={shown} />}
            <TaxReturns filedThrough={shown.filedThrough} />
          </>
        )}
      </Loaded>
      <TaxCodes />
      {opened && <TaxEntries {...opened} onClose={() => setOpened(undefined)} />}
    </Page>
  );
}

function Totals({ report: { owed, totals, late } }: { report: TaxReport }): ReactNode {
  return owed.map(({ currency, opening, broughtForward, paid, unexplained, closing, reportedLater }) => {
    const {
      output = '0',
      input = '0',
      payable = '0',
    } = totals.find((own) => own.currency === currency) ?? {};
    const note = (label: string, quantity = '0'): string | undefined =>
      isZero(quantity) ? undefined : `${label} ${formatMoney({ quantity, commodity: currency })}`;
    const before = [note('Owed at the start', opening), note('Brought forward', broughtForward)];
    const tiles = [
      ['Output tax', output],
      ['Input tax', input],
      [
        'Tax of the period',
        payable,
        note('Entered late', late.find((own) => own.currency === currency)?.payable),
      ],
      ['Returns paid', paid],
      [
        isNegative(closing) ? 'To be refunded' : 'Still owed',
        isNegative(closing) ? negate(closing) : closing,
        before.filter(Boolean).join(' · '),
      ],
    ];
    return [
      <div key={currency} className="tiles">
        {tiles.map(([label = '', figure = '0', more]) => (
          <Tile key={label} label={label} note={more}>
            <Figure of={figure} currency={currency} />
          </Tile>
        ))}
      </div>,
      !isZero(reportedLater) && (
        <Notice key={`${currency} later`} tone="info">
          {note('Entered after this period was filed, and reported in a later one:', reportedLater)}
        </Notice>
      ),
      !isZero(unexplained) && (
        <Notice key={`${currency} unexplained`} tone="bad">
          {note('Documents have posted tax that their own figures do not explain:', unexplained)}
        </Notice>
      ),
    ];
  });
}

interface RowsProps {
  label: string;
  report: TaxReport;
  rows: (Omit<TaxRow, 'selfAssessed'> & Partial<TaxRow>)[];
  onOpen: (figure: TaxFigure) => void;
}

function Rows({ label, report, rows, onOpen }: RowsProps): ReactNode {
  const { settings } = useBook();
  const codes = useChoices('tax-codes');
  const isWithheld = rows === report.withheld;
  function opener({ period, side, code, isUncoded }: RowsProps['rows'][number]): ReactNode {
    const name = isUncoded ? 'Without a tax code' : (codes?.find(({ id }) => id === code)?.name ?? code);
    const { from, to } = daysNamed(period, settings) ?? report;
    const query = {
      from: laterOf(from, report.from),
      to: earlierOf(to, report.to),
      side,
      code,
      withheld: isWithheld,
    };
    return (
      <>
        <RowButton onClick={() => onOpen({ title: `${name}, on ${side}s`, query })}>{name}</RowButton>{' '}
        <span className="muted">on {side}s</span>
      </>
    );
  }
  return (
    <Table
      label={label}
      rows={rows}
      empty={<Empty icon="percent" title="There is no tax in this period" />}
      columns={[
        { title: 'Quarter', cell: (row) => row.period.replace('Q', ' Q') },
        { title: 'Code', kind: 'main', cell: opener },
        {
          title: 'Base',
          kind: 'number',
          isExtra: true,
          cell: (row) => !row.isUncoded && <Figure of={row.base} currency={row.currency} />,
        },
        rows.some(({ selfAssessed = '0' }) => !isZero(selfAssessed)) && {
          title: 'Self-assessed',
          kind: 'number',
          cell: (row) => <Figure of={row.selfAssessed ?? '0'} currency={row.currency} />,
        },
        { title: 'Tax', kind: 'number', cell: (row) => <Figure of={row.tax} currency={row.currency} /> },
      ]}
    />
  );
}

function ReturnsPaid({ report: { returnsPaid } }: { report: TaxReport }): ReactNode {
  return (
    <Card title="Returns paid">
      <Table
        label="Returns paid"
        rows={returnsPaid}
        columns={[
          { title: 'Date', cell: ({ date }) => formatDate(date) },
          {
            title: 'Description',
            kind: 'main',
            cell: ({ description, entries: [id = ''] }) => <EntryLink id={id}>{description}</EntryLink>,
          },
          returnsPaid.some(({ withheld }) => !isZero(withheld)) && {
            title: 'Withheld tax',
            kind: 'number',
            cell: (row) => <Figure of={row.withheld} currency={row.currency} />,
          },
          { title: 'Paid', kind: 'number', cell: (row) => <Figure of={row.paid} currency={row.currency} /> },
        ]}
      />
    </Card>
  );
}
