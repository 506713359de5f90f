import type { Created, RecordOf } from '@counterfoil/client';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatMoney } from '../format/amounts';
import type { AnyDocument } from '../records/records';
import { TradeScheduleForm } from '../schedules/trade-schedule-form';
import { FormDialog, Opens } from '../ui/dialog';
import { given, TextField, useFields } from '../ui/fields';
import { DocumentForm } from './document-form';
import { PaymentForm } from './payment-form';

/** Starts a new document, or a schedule, from this one. */
export function CopyButtons({ document }: { document: AnyDocument }): ReactNode {
  if (document.list === 'stock-documents') return null;
  const copy = (close: () => void): ReactNode => {
    if (document.list === 'payments')
      return <PaymentForm side={document.side} copies={document} onClose={close} />;
    if (document.list === 'receipts') return <ReceiptCopy receipt={document} onClose={close} />;
    return <DocumentForm list={document.list} copies={document} onClose={close} />;
  };
  return (
    <>
      {/* What arrives in another currency differs from one day to the next. */}
      {!(document.list === 'receipts' && (document.bankAmount ?? document.otherAmount)) && (
        <Opens dialog={copy}>Copy</Opens>
      )}
      {(document.list === 'invoices' || document.list === 'bills') && (
        <Opens
          dialog={(close) => <TradeScheduleForm side={document.side} repeats={document} onClose={close} />}
        >
          Repeat
        </Opens>
      )}
    </>
  );
}

function ReceiptCopy({
  receipt,
  onClose,
}: {
  receipt: RecordOf<'receipts'>;
  onClose: () => void;
}): ReactNode {
  const { today } = useBook();
  const { setFilters } = useFilters();
  const { type, amount, currency, account, party, unit } = receipt;
  const split = receipt.split.map(({ account, amount, note, taxCode }) => ({
    account,
    amount,
    note,
    taxCode,
  }));
  const [{ date, description }, bind] = useFields({ date: today, description: receipt.description ?? '' });
  return (
    <FormDialog
      title="Copy this receipt"
      subtitle={`It posts ${formatMoney({ quantity: amount, commodity: currency })} to the same accounts again.`}
      action="Record receipt"
      done="Receipt recorded"
      onClose={onClose}
      onDone={({ id }: Created) => {
        onClose();
        setFilters({ record: `receipts/${id}` });
      }}
      send={(client, key) =>
        client.business.create(
          'receipts',
          { type, amount, currency, account, party, unit, split, date, description: given(description) },
          key,
        )
      }
    >
      <div className="form-row top">
        <TextField label="Date" type="date" required {...bind('date')} />
        <TextField label="For" className="grows" {...bind('description')} />
      </div>
    </FormDialog>
  );
}
