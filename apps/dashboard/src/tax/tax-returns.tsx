import { addDays, addMonths, startOf, type IsoDate } from '@counterfoil/calendar';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { usePages } from '../data/reads';
import { formatDate } from '../format/dates';
import { FormDialog, Opens } from '../ui/dialog';
import { given, TextField, useFields } from '../ui/fields';
import { Card } from '../ui/page';
import { Badge, Empty } from '../ui/states';
import { ListTable } from '../ui/table';

const monthsInQuarter = 3;

export function TaxReturns({ filedThrough }: { filedThrough?: IsoDate }): ReactNode {
  const { may } = useBook();
  const place = usePlace();
  const filed = usePages(['tax-returns'], async (client, moment, cursor: string | undefined) => {
    const page = await client.callRoute('GET /tax-returns', {
      query: { ...moment, order: 'descending', cursor },
    });
    return { items: page.records, next: page.next };
  });
  return (
    <Card
      title="Returns filed"
      aside={
        may('write') && (
          <Opens dialog={(close) => <FilingForm filedThrough={filedThrough} onClose={close} />}>
            File a return
          </Opens>
        )
      }
    >
      <ListTable
        label="Returns filed"
        from={filed}
        empty={<Empty icon="percent" title="No return is filed yet" />}
        columns={[
          {
            title: 'Period',
            kind: 'main',
            cell: ({ from, to, state }) => (
              <>
                <Link to={place('tax', { from, to })}>
                  {formatDate(from)} to {formatDate(to)}
                </Link>{' '}
                {state === 'void' && <Badge>Withdrawn</Badge>}
              </>
            ),
          },
          { title: 'Reference', isExtra: true, cell: ({ reference }) => reference },
          { title: 'Filed', isExtra: true, cell: ({ date }) => formatDate(date) },
          may('write') && {
            title: 'Action',
            kind: 'number',
            cell: ({ id, state, to }) =>
              state === 'posted' &&
              to === filedThrough && (
                <Opens kind="quiet" dialog={(close) => <WithdrawalForm id={id} onClose={close} />}>
                  Withdraw
                </Opens>
              ),
          },
        ]}
      />
    </Card>
  );
}

function FilingForm({ filedThrough, onClose }: { filedThrough?: IsoDate; onClose: () => void }): ReactNode {
  const { today } = useBook();
  const first = filedThrough
    ? addDays(filedThrough, 1)
    : addMonths(startOf(today, { unit: 'quarter' }), -monthsInQuarter);
  const [{ from, to, reference }, bind] = useFields({
    from: first,
    to: addDays(addMonths(first, monthsInQuarter), -1),
    reference: '',
  });
  return (
    <FormDialog
      title="File a return"
      subtitle="Its figures then stay as they are, and what is entered late goes into the next return. Nothing is sent to the tax office."
      action="File return"
      done="Return filed"
      onClose={onClose}
      send={(client, key) =>
        client.callRoute('POST /tax-returns', { body: { from, to, reference: given(reference) }, key })
      }
    >
      <div className="form-grid">
        <TextField
          label="From"
          type="date"
          required
          readOnly={filedThrough !== undefined}
          {...bind('from')}
        />
        <TextField label="To" type="date" required {...bind('to')} />
        <TextField label="Reference" className="whole" {...bind('reference')} />
      </div>
    </FormDialog>
  );
}

function WithdrawalForm({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const [{ reason }, bind] = useFields({ reason: '' });
  return (
    <FormDialog
      title="Withdraw the return"
      subtitle="Its period can then be filed again, with all that was entered since."
      action="Withdraw return"
      done="Return withdrawn"
      isDangerous
      onClose={onClose}
      send={(client, key) =>
        client.callRoute('POST /tax-returns/:id/void', { id, body: { reason: given(reason) }, key })
      }
    >
      <TextField label="Reason" {...bind('reason')} />
    </FormDialog>
  );
}
