import type { RecordOf } from '@counterfoil/client';
import { Minor, type Side } from '@counterfoil/records';
import type { RepeatedTrade } from '@counterfoil/schedules';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { DocumentLines } from '../invoicing/document-lines';
import { FormTotals } from '../invoicing/form-totals';
import { blankLine, discountIn, discountText, isBlank, linesInput, linesOf } from '../invoicing/line-input';
import { TermsField } from '../invoicing/terms-field';
import { idOf, PartyField, unpicked } from '../records/pickers';
import { sideNames } from '../records/records';
import { Checkbox, given, NoteField, TextField, useFields } from '../ui/fields';
import { useLines } from '../ui/lines';
import { ScheduleDialog, type ScheduleFormProps } from './recurrence';

interface TradeScheduleProps extends ScheduleFormProps {
  side: Side;
  repeats?: RecordOf<'invoices'>;
  /** Of the schedule that is edited, which holds only the id. */
  partyName?: string;
}

export function TradeScheduleForm({
  side,
  repeats,
  partyName = repeats?.partyName,
  ...form
}: TradeScheduleProps): ReactNode {
  const book = useBook();
  const { trades: list, parties } = sideNames[side];
  const saved = form.edits?.invoice ?? form.edits?.bill;
  const from: Omit<RepeatedTrade, 'lines'> = saved ?? repeats ?? {};
  const [lines, update] = useLines(
    linesOf((saved ?? repeats)?.lines, { isCopy: !saved }),
    blankLine,
    isBlank,
    1,
  );
  const [fields, bind] = useFields({
    party: partyName === undefined ? unpicked : { id: from.party, name: partyName },
    terms: from.terms ?? (side === 'sale' ? book.settings.defaultTerms : undefined) ?? 'net-30',
    reference: saved?.reference ?? '',
    currency: from.currency ?? book.currency,
    discount: discountText(from),
    notes: from.notes ?? '',
    pricesIncludeTax: from.pricesIncludeTax ?? false,
    approve: saved?.approve ?? false,
  });
  const pricing = (): Pick<
    RepeatedTrade,
    'currency' | 'pricesIncludeTax' | 'discount' | 'discountPercent'
  > => ({
    ...{ currency: given(fields.currency), pricesIncludeTax: fields.pricesIncludeTax || undefined },
    ...discountIn(fields.discount),
  });
  return (
    <ScheduleDialog
      {...form}
      title={side === 'sale' ? 'Repeat an invoice' : 'Repeat a bill'}
      original={repeats && { name: repeats.lines[0]?.description || repeats.partyName, date: repeats.date }}
      summary={() => (
        <FormTotals lines={lines} terms={() => ({ side, party: fields.party.id, ...pricing() })} />
      )}
      template={async (client, key) => ({
        [side === 'sale' ? 'invoice' : 'bill']: {
          ...{ ...pricing(), lines: await linesInput(client, list, lines, key) },
          ...{ party: await idOf(client, parties, fields.party, key), terms: fields.terms },
          ...{ reference: given(fields.reference), notes: given(fields.notes), approve: fields.approve },
        },
      })}
    >
      <div className="form-row top">
        <PartyField side={side} className="grows" {...bind('party')} />
        <TermsField {...bind('terms')} />
        <TextField label="Reference" size={12} {...bind('reference')} />
        <TextField label="Discount on the whole" size={12} placeholder="5 or 10%" {...bind('discount')} />
        <TextField label="Currency" size={6} required {...bind('currency')} />
      </div>
      <DocumentLines
        {...{ lines, update }}
        shape={{ list }}
        minor={new Minor(fields.currency.trim())}
        hasDiscounts
      />
      <Checkbox label="Prices include tax" {...bind('pricesIncludeTax')} />
      <Checkbox label="Approve each one, instead of leaving it as a draft" {...bind('approve')} />
      <NoteField label="Notes" {...bind('notes')} />
    </ScheduleDialog>
  );
}
