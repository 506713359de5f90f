/** One form for invoices, bills, credit notes, orders and estimates, which differ in a few fields. */
import type { BookClient, Lists } from '@counterfoil/client';
import { estimateTerms } from '@counterfoil/orders';
import { Minor } from '@counterfoil/records';
import { useState, type ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { formatMoney } from '../format/amounts';
import { capitalised, inWords } from '../format/words';
import { idOf, PartyField, unpicked } from '../records/pickers';
import { sideNames, singular, type AnyDocument } from '../records/records';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { AmountField, Checkbox, given, NoteField, SelectField, TextField, useFields } from '../ui/fields';
import { useLines } from '../ui/lines';
import { DocumentLines } from './document-lines';
import { FormTotals } from './form-totals';
import {
  amountOf,
  blankLine,
  discountIn,
  discountText,
  isBlank,
  isTaxedList,
  linesInput,
  linesOf,
  quantityIn,
  specOf,
  type DocumentShape,
  type EditedList,
} from './line-input';
import { TermsField } from './terms-field';

export type Editable = Extract<AnyDocument, { list: EditedList }>;

type Known = Partial<
  Record<'title' | 'reference' | 'terms' | 'notes' | 'discount' | 'discountPercent', string>
> & {
  pricesIncludeTax?: boolean;
};

interface DocumentFormProps extends DocumentShape {
  edits?: Editable;
  /** What a new document starts from. An invoice that starts from an estimate is bound to it. */
  copies?: Editable;
  onClose: () => void;
}

export function DocumentForm({ list, side: ownSide, edits, copies, onClose }: DocumentFormProps): ReactNode {
  const book = useBook();
  const { setFilters } = useFilters();
  const from = edits ?? copies;
  const shape = { list, side: from && 'side' in from ? from.side : ownSide };
  const { side } = specOf(shape);
  const known: Known = edits ?? (copies?.list === list ? { ...copies, reference: undefined } : {});
  const usual = list === 'invoices' && !edits ? book.settings : undefined;
  const [isTrade, isTaxed] = [list === 'invoices' || list === 'bills', isTaxedList(list)];
  const stated = edits && 'statedTaxes' in edits ? (edits.statedTaxes ?? []) : [];
  const statedTotal = stated.find(({ taxCode }) => taxCode === undefined)?.amount ?? '';
  const statedByCode = stated.flatMap(({ taxCode, amount }) =>
    taxCode === undefined ? [] : { taxCode, amount },
  );
  const [lines, update] = useLines(linesOf(from?.lines, { isCopy: !edits }), blankLine, isBlank, 1);
  const costOf = linesOf(edits?.lines)[0]?.kept.addsToCostOf ?? '';
  const [fields, bind] = useFields({
    party: from ? { id: from.party, name: from.partyName } : unpicked,
    date: edits?.date ?? book.today,
    title: known.title ?? '',
    reference: known.reference ?? '',
    notes: known.notes ?? usual?.defaultNote ?? '',
    currency: from?.currency ?? book.currency,
    terms: known.terms ?? usual?.defaultTerms ?? (edits ? '' : isTrade ? 'net-30' : 'fixed-price'),
    discount: discountText(known),
    pricesIncludeTax: known.pricesIncludeTax ?? false,
    ...{ costOf, tax: statedTotal },
  });
  const [wantsDiscounts, setWantsDiscounts] = useState(false);
  const hasDiscounts = wantsDiscounts || [fields, ...lines].some(({ discount }) => discount !== '');
  const minor = new Minor(fields.currency.trim());
  // A discount that is left out of an edit stays, so one that was emptied becomes none.
  const discount = (): object =>
    isTrade ? discountIn(given(fields.discount) ?? (discountText(known) && '0%')) : {};

  async function send(
    client: BookClient,
    key: string,
    isForced: boolean,
  ): Promise<{ id: string; position: number }> {
    const { party, date, title, reference, terms, notes, currency, pricesIncludeTax } = fields;
    const input = {
      lines: (await linesInput(client, list, lines, key)).map((line) =>
        fields.costOf === costOf ? line : { ...line, addsToCostOf: given(fields.costOf) },
      ),
      ...discount(),
      party: await idOf(client, sideNames[side].parties, party, key),
      date,
      notes: given(notes) ?? ((known.notes ?? usual?.defaultNote) && ''),
      terms: isTrade || list === 'estimates' ? given(terms) : undefined,
      currency: list === 'estimates' ? undefined : given(currency),
      ...(isTaxed
        ? {
            reference: given(reference),
            force: isForced || undefined,
            pricesIncludeTax: pricesIncludeTax || (known.pricesIncludeTax && false),
          }
        : { title }),
      ...(list === 'credit-notes' && { side }),
      ...(list === 'invoices' && copies?.list === 'estimates' && { contract: copies.id }),
      ...(fields.tax !== statedTotal && {
        tax: quantityIn(fields.tax),
        taxes: statedByCode.length > 0 || !given(fields.tax) ? statedByCode : undefined,
      }),
    } as Lists[EditedList]['input'];
    return edits ? client.business.put(list, edits.id, input, key) : client.business.create(list, input, key);
  }

  return (
    <FormDialog
      title={`${edits ? 'Edit' : 'New'} ${singular(list)}`}
      subtitle="A draft posts nothing until it is approved."
      shape="wide"
      action="Save draft"
      done={`${capitalised(singular(list))} saved`}
      send={send}
      mayForce={isTaxed}
      onClose={onClose}
      onDone={({ id }) => {
        onClose();
        setFilters({ record: `${list}/${id}` });
      }}
      summary={
        isTaxed ? (
          <FormTotals
            lines={lines}
            terms={() => ({
              ...{ side, party: fields.party.id, date: given(fields.date), currency: given(fields.currency) },
              ...{ ...discount(), pricesIncludeTax: fields.pricesIncludeTax, tax: quantityIn(fields.tax) },
              taxes: statedByCode.length > 0 ? statedByCode : undefined,
            })}
          />
        ) : (
          <output>
            <span className="muted">Total</span>{' '}
            <strong>
              {formatMoney({
                quantity: minor.sum(lines.map((line) => amountOf(line, minor))),
                commodity: minor.currency,
              })}
            </strong>
          </output>
        )
      }
    >
      <div className="form-row top">
        <PartyField side={side} className="grows" {...bind('party')} />
        {!isTaxed && <TextField label="Title" className="grows" required {...bind('title')} />}
        <TextField label="Date" type="date" required {...bind('date')} />
        {isTrade && <TermsField {...bind('terms')} />}
        {list === 'estimates' && (
          <SelectField
            label="Terms"
            options={estimateTerms.map((terms) => [terms, inWords(terms)])}
            {...bind('terms')}
          />
        )}
        {isTaxed && (
          <TextField
            label={side === 'purchase' ? 'Vendor’s number' : 'Reference'}
            size={12}
            required={known.reference !== undefined}
            {...bind('reference')}
          />
        )}
        {list !== 'estimates' && <TextField label="Currency" size={6} required {...bind('currency')} />}
      </div>
      <DocumentLines {...{ shape, lines, update, minor, hasDiscounts }} />
      {isTaxed && (
        <div className="actions">
          <Checkbox label="Prices include tax" {...bind('pricesIncludeTax')} />
          {!hasDiscounts && (
            <Button kind="quiet" isSmall icon="plus" onClick={() => setWantsDiscounts(true)}>
              Add discounts
            </Button>
          )}
        </div>
      )}
      <div className="form-grid">
        {isTrade && hasDiscounts && (
          <TextField
            label="Discount on the whole"
            className="numeric"
            placeholder="5 or 10%"
            {...bind('discount')}
            name="discount discountPercent"
          />
        )}
        {isTaxed && side === 'purchase' && (
          <AmountField label="Vendor’s tax, if it differs" {...bind('tax')} />
        )}
        {list === 'bills' && (
          <TextField
            label="Freight or duty on"
            hint="The goods’ bill or order number."
            {...bind('costOf')}
            name="lines[0].addsToCostOf"
          />
        )}
      </div>
      <NoteField label="Notes" {...bind('notes')} />
    </FormDialog>
  );
}
