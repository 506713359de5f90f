import { addDays, startOf } from '@counterfoil/calendar';
import type { Created, RecordOf } from '@counterfoil/client';
import { sum } from '@counterfoil/records';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { closingTabs } from '../company/tabs';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatMoney, formatUnits, parseQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { counted } from '../format/words';
import { RecordLink, useRecords } from '../records/records';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { AmountField, TextField, useFields } from '../ui/fields';
import { useLines } from '../ui/lines';
import { Figure } from '../ui/money';
import { Card, Page } from '../ui/page';
import { Badge, Empty, Notice } from '../ui/states';
import { ListTable, RowButton, Table } from '../ui/table';

type Revaluation = RecordOf<'revaluations'>;

const gainOf = ({ items }: Revaluation): ReactNode => (
  <Figure of={sum(items.map(({ difference }) => difference))} />
);

export function Revaluations(): ReactNode {
  const { may } = useBook();
  const listing = useRecords('revaluations', {});
  const [openedId, setOpenedId] = useState('');
  const opened = listing.data?.find(({ id }) => id === openedId);
  return (
    <Page
      title="Lock and close"
      subtitle="Value what is held or owed in other currencies at a period’s closing rates"
      tabs={closingTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <RevaluationForm onSaved={setOpenedId} onClose={close} />}>
            New revaluation
          </Opens>
        )
      }
    >
      <Card>
        <ListTable
          label="Revaluations"
          from={listing}
          keyOf={({ id }) => id}
          empty={<Empty icon="trend" title="Nothing has been revalued" />}
          columns={[
            {
              title: 'Number',
              isExtra: true,
              cell: ({ number }) => <span className="muted digits">{number}</span>,
            },
            {
              title: 'Date',
              kind: 'main',
              cell: ({ id, date, state, items }) => (
                <>
                  <RowButton onClick={() => setOpenedId(id)}>{formatDate(date)}</RowButton>
                  {state === 'void' && <Badge>Void</Badge>}
                  <small>{counted(items.length, 'balance')}</small>
                </>
              ),
            },
            { title: 'Gain or loss', kind: 'number', cell: gainOf },
          ]}
        />
      </Card>
      {opened && <RevaluationDrawer revaluation={opened} onClose={() => setOpenedId('')} />}
    </Page>
  );
}

const blankRate = { currency: '', rate: '' };
const isBlank = ({ currency, rate }: typeof blankRate): boolean => `${currency}${rate}`.trim() === '';

function RevaluationForm({
  onSaved,
  onClose,
}: {
  onSaved: (id: string) => void;
  onClose: () => void;
}): ReactNode {
  const book = useBook();
  const [{ date }, bind] = useFields({ date: addDays(startOf(book.today, { unit: 'month' }), -1) });
  const [rates, update] = useLines([], blankRate, isBlank, 1);
  const ratesOf = (): Record<string, string> =>
    Object.fromEntries(
      rates
        .filter((own) => !isBlank(own))
        .map(({ currency, rate }) => [currency.trim(), parseQuantity(rate)]),
    );
  return (
    <FormDialog
      title="New revaluation"
      subtitle="The difference is posted on this day, and reversed on the next. A currency that you leave out takes its recorded price."
      action="Revalue"
      done="Revalued"
      onClose={onClose}
      onDone={({ id }: Created) => {
        onClose();
        onSaved(id);
      }}
      send={(client, key) => client.business.create('revaluations', { date, rates: ratesOf() }, key)}
    >
      <TextField label="Date" type="date" required {...bind('date')} />
      {rates.map((own, at) => (
        <div key={at} className="form-grid">
          <TextField
            label={`Currency ${at + 1}`}
            name={isBlank(own) ? 'rate' : undefined}
            required={!isBlank(own)}
            value={own.currency}
            onChange={(currency) => update(rates.with(at, { ...own, currency }))}
          />
          <AmountField
            label={`${book.currency} for one ${own.currency.trim() || 'unit'}`}
            name={`rates.${own.currency.trim()}`}
            required={!isBlank(own)}
            value={own.rate}
            onChange={(rate) => update(rates.with(at, { ...own, rate }))}
          />
        </div>
      ))}
    </FormDialog>
  );
}

function RevaluationDrawer({
  revaluation,
  onClose,
}: {
  revaluation: Revaluation;
  onClose: () => void;
}): ReactNode {
  const { may } = useBook();
  const { changed } = useFilters();
  const { id, number = '', date, state, items, entries, missingRates } = revaluation;
  const voiding = (close: () => void): ReactNode => (
    <FormDialog
      title={`Void ${number}`}
      action="Void"
      done="Voided"
      isDangerous
      onClose={close}
      send={(client, key) => client.business.act('revaluations', id, 'void', {}, key)}
    >
      <p>What it posted is reversed on its own dates.</p>
    </FormDialog>
  );
  return (
    <Dialog shape="drawer" title={`Revaluation ${number}`} subtitle={formatDate(date)} onClose={onClose}>
      <div className="dialog-body">
        <div className="actions">
          {state === 'void' ? <Badge>Void</Badge> : may('write') && <Opens dialog={voiding}>Void</Opens>}
          {entries[0] && (
            <Link className="button" to={changed({ entry: entries[0] })}>
              Open the entry
            </Link>
          )}
        </div>
        {missingRates && (
          <Notice tone="warn">
            {missingRates.join(', ')} is not revalued until the book has a price for this day.
          </Notice>
        )}
        <div className="card">
          <Table
            label="What was revalued"
            rows={items}
            empty={<Empty icon="trend" title="Nothing was held in another currency" />}
            columns={[
              {
                title: 'Balance',
                kind: 'main',
                foot: 'Gain or loss',
                cell: ({ account, document, amount, currency, rate }) => (
                  <>
                    <RecordLink id={document ?? ''}>{account}</RecordLink>
                    <small>
                      {formatMoney({ quantity: amount, commodity: currency })} at {formatUnits(rate)}
                    </small>
                  </>
                ),
              },
              {
                title: 'Carried at',
                kind: 'number',
                isExtra: true,
                cell: ({ carried }) => <Figure of={carried} />,
              },
              {
                title: 'Difference',
                kind: 'number',
                foot: gainOf(revaluation),
                cell: ({ difference }) => <Figure of={difference} />,
              },
            ]}
          />
        </div>
      </div>
    </Dialog>
  );
}
