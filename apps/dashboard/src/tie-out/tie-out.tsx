import { isIsoDate } from '@counterfoil/calendar';
import { isZero } from '@counterfoil/money';
import type { TieOut, TieOutCheck, TieOutCorrection } from '@counterfoil/tie-out';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead, type Reading } from '../data/reads';
import { formatQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { capitalised, inWords } from '../format/words';
import { FormDialog, Opens } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Card, inCurrency, Page } from '../ui/page';
import { Badge, Loaded, Notice } from '../ui/states';
import { Table } from '../ui/table';
import { ComparisonTable } from './comparison-table';

const useTieOut = (date: string): Reading<TieOut> =>
  useRead(['tie-out', date], (client, moment) =>
    client.callRoute('GET /tie-out', { query: { ...moment, date } }),
  );

const titleOf = ({ name, bankAccount }: TieOutCheck): string =>
  bankAccount === undefined ? capitalised(inWords(name)) : name;

export function TieOutPage(): ReactNode {
  const { today, currency: own } = useBook();
  const { filters, setFilters } = useFilters();
  const date = filters.date !== undefined && isIsoDate(filters.date) ? filters.date : today;
  return (
    <Page
      title="Tie-out"
      subtitle={`Each control account against its detail${inCurrency(own)}`}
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
      <Loaded from={useTieOut(date)}>
        {({ checks, currency, warnings }) => (
          <div className="stack">
            {warnings.map((warning) => (
              <Notice key={warning} tone="warn">
                {warning}
              </Notice>
            ))}
            {checks.map((check) => (
              <Check key={check.bankAccount ?? ` ${check.name}`} check={check} currency={currency} />
            ))}
          </div>
        )}
      </Loaded>
    </Page>
  );
}

function Check({ check, currency }: { check: TieOutCheck; currency: string }): ReactNode {
  const { may } = useBook();
  const badge = isZero(check.unexplained) ? (
    <Badge tone="good">Ties out</Badge>
  ) : (
    <Badge tone="bad">Unexplained</Badge>
  );
  return (
    <Card title={titleOf(check)} aside={badge}>
      <ComparisonTable label={titleOf(check)} basis={check.basis} of={check} currency={currency} />
      {check.corrections?.map((correction) => (
        <div key={correction.path} className="card-body">
          <Notice
            tone="warn"
            action={
              may('write') && (
                <Opens
                  icon="check"
                  dialog={(close) => <CorrectionForm correction={correction} onClose={close} />}
                >
                  Correct
                </Opens>
              )
            }
          >
            {correction.reason}.
          </Notice>
        </div>
      ))}
    </Card>
  );
}

function CorrectionForm({
  correction,
  onClose,
}: {
  correction: TieOutCorrection;
  onClose: () => void;
}): ReactNode {
  return (
    <FormDialog<unknown>
      title="Post the correction"
      subtitle={`${correction.reason}.`}
      action="Post"
      done="Correction posted"
      onClose={onClose}
      send={(client, key) =>
        correction.path === 'entries'
          ? client.callRoute('POST /entries', { body: correction.body, key })
          : client.callRoute('POST /stock-documents', { body: correction.body, key })
      }
    >
      {correction.path === 'entries' ? (
        <Table
          label="The entry"
          rows={correction.body.postings}
          columns={[
            { title: formatDate(correction.body.date), kind: 'main', cell: ({ account }) => account },
            {
              title: 'Debit or credit',
              kind: 'number',
              cell: ({ amount, totalPrice }) =>
                [amount, totalPrice]
                  .flatMap((own) => (own ? `${formatQuantity(own.quantity)} ${own.commodity}` : []))
                  .join(' for '),
            },
          ]}
        />
      ) : (
        <p>
          Each movement gets its right cost by a new entry on its own day, or on the first day that is not
          locked.
        </p>
      )}
    </FormDialog>
  );
}

/** Says whether anything is unexplained on a day, and leads to the page. */
export function TieOutNotice({ date }: { date: string }): ReactNode {
  const place = usePlace();
  return (
    <Loaded from={useTieOut(date)}>
      {({ checks, currency }) => {
        const open = checks.filter(({ unexplained }) => !isZero(unexplained));
        return open.length === 0 ? (
          <Notice tone="good">Every control account ties out on {formatDate(date)}.</Notice>
        ) : (
          <Notice tone="warn">
            Unexplained on {formatDate(date)}:{' '}
            {open
              .map((check) => `${titleOf(check)} ${formatQuantity(check.unexplained)} ${currency}`)
              .join('; ')}
            . <Link to={place('tie-out', { date })}>See the tie-out</Link>
          </Notice>
        );
      }}
    </Loaded>
  );
}
