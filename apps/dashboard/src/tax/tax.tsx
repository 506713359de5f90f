import { isZero } from '@counterfoil/money';
import { taxTreatments, type TaxCode } from '@counterfoil/tax';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { PeriodPicker, usePeriod } from '../data/period';
import { useRead } from '../data/reads';
import { formatUnits, parseQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { Opens } from '../ui/dialog';
import { AmountField, given, SelectField, TextField } from '../ui/fields';
import { Figure } from '../ui/money';
import { Card, inCurrency, Page, Tile } from '../ui/page';
import { Badge, Empty, Loaded } from '../ui/states';
import { ListTable, RowButton, Table } from '../ui/table';
import { MasterForm } from '../records/master-form';
import { useRecords } from '../records/records';

export function Tax(): ReactNode {
  const { may, currency } = useBook();
  const period = usePeriod('year');
  const { from, to } = period;
  const report = useRead(['tax', from, to], (client, moment) =>
    client.business.tax({ ...moment, from, to, interval: 'quarter' }),
  );
  const codes = useRecords('tax-codes', {});
  const [edited, setEdited] = useState<TaxCode>();
  return (
    <Page
      title="Tax"
      subtitle={`On invoices, bills and credit notes${inCurrency(currency)}`}
      filters={<PeriodPicker period={period} />}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <TaxCodeForm onClose={close} />}>
            New tax code
          </Opens>
        )
      }
    >
      <Loaded from={report}>
        {({ rows, totals }) => (
          <>
            {totals.map((total) => (
              <div key={total.currency} className="tiles">
                {Object.entries({
                  'Output tax': total.output,
                  'Input tax': total.input,
                  Payable: total.payable,
                }).map(([label, figure]) => (
                  <Tile key={label} label={label}>
                    <Figure of={figure} currency={total.currency} />
                  </Tile>
                ))}
              </div>
            ))}
            <Card>
              <Table
                label="Tax by quarter"
                rows={rows}
                empty={<Empty icon="percent" title="No document has tax in this period" />}
                columns={[
                  { title: 'Quarter', cell: (row) => row.period.replace('Q', ' Q') },
                  {
                    title: 'Code',
                    kind: 'main',
                    cell: ({ code, side }) => (
                      <>
                        {codes.data?.find(({ id }) => id === code)?.name ?? code}{' '}
                        <span className="muted">on {side}s</span>
                      </>
                    ),
                  },
                  {
                    title: 'Base',
                    kind: 'number',
                    isExtra: true,
                    cell: (row) => <Figure of={row.base} currency={row.currency} />,
                  },
                  rows.some(({ selfAssessed }) => !isZero(selfAssessed)) && {
                    title: 'Self-assessed',
                    kind: 'number',
                    cell: (row) => <Figure of={row.selfAssessed} currency={row.currency} />,
                  },
                  {
                    title: 'Tax',
                    kind: 'number',
                    cell: (row) => <Figure of={row.tax} currency={row.currency} />,
                  },
                ]}
              />
            </Card>
          </>
        )}
      </Loaded>
      <Card title="Tax codes">
        <ListTable
          label="Tax codes"
          from={codes}
          empty={<Empty icon="percent" title="No tax codes yet" />}
          columns={[
            {
              title: 'Name',
              kind: 'main',
              cell: (code) => (
                <>
                  {may('write') ? (
                    <RowButton onClick={() => setEdited(code)}>{code.name}</RowButton>
                  ) : (
                    code.name
                  )}
                  {code.inactive && <Badge>Inactive</Badge>}
                </>
              ),
            },
            { title: 'Treatment', isExtra: true, cell: ({ treatment = 'standard' }) => inWords(treatment) },
            {
              title: 'Rate',
              kind: 'number',
              cell: ({ rates = [] }) =>
                rates.map((rate) => (
                  <div key={rate.from ?? ''}>
                    {rate.percent === undefined
                      ? `${formatUnits(rate.perUnit ?? '0')} a unit`
                      : `${formatUnits(rate.percent)}%`}
                    {rate.from && ` from ${formatDate(rate.from)}`}
                  </div>
                )),
            },
          ]}
        />
      </Card>
      {edited && <TaxCodeForm known={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}

function TaxCodeForm({ known, onClose }: { known?: TaxCode; onClose: () => void }): ReactNode {
  return (
    <MasterForm
      list="tax-codes"
      noun="tax code"
      {...{ known, onClose }}
      initial={{ treatment: String(known?.treatment ?? 'standard'), percent: '', from: '' }}
      inputOf={({ percent, from }) => ({
        ...{ percent: undefined, from: undefined },
        rates: given(percent)
          ? [...(known?.rates ?? []), { from: given(from), percent: parseQuantity(percent) }]
          : undefined,
      })}
    >
      {(bind, { treatment, percent }) => (
        <>
          <SelectField
            label="Treatment"
            options={taxTreatments.map((name) => [name, inWords(name)])}
            {...bind('treatment')}
          />
          {(treatment === 'standard' || treatment === 'reverse-charge') && (
            <AmountField
              label={known ? 'New rate, in percent' : 'Rate, in percent'}
              required={!known}
              {...bind('percent')}
            />
          )}
          {known && percent !== '' && <TextField label="From" type="date" required {...bind('from')} />}
        </>
      )}
    </MasterForm>
  );
}
