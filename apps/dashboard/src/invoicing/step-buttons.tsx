import { laterOf } from '@counterfoil/calendar';
import { isZero } from '@counterfoil/money';
import { useState, type ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { useWrite } from '../data/writes';
import { formatQuantity, formatUnits, parseQuantity, whileTyping } from '../format/amounts';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { AmountField, Checkbox, given, TextField, useFields } from '../ui/fields';
import { pathOfLine } from '../ui/lines';
import { ErrorNotice } from '../ui/states';
import { MoneyPlaceField, moneyPlaceOf, useCurrencyAt } from '../records/pickers';
import { listOfDocument, singular, type AnyDocument } from '../records/records';
import { stepsFor, type Step, type StepBody } from './steps';

export function StepButtons({
  document,
  children,
}: {
  document: AnyDocument;
  children: ReactNode;
}): ReactNode {
  const { run, isBusy, error } = useWrite();
  const [asked, setAsked] = useState<Step>();
  const begin = (step: Step): void => {
    if (step.fields.length > 0 || step.explains) setAsked(step);
    else void run((client, key) => step.send(client, {}, key), step.done);
  };
  const steps = stepsFor(document);
  const button = (step: Step): ReactNode => (
    <Button
      key={step.label}
      kind={step.kind === 'primary' ? 'primary' : undefined}
      isBusy={isBusy}
      onClick={() => begin(step)}
    >
      {step.label}
    </Button>
  );
  return (
    <>
      <div className="actions">
        {steps.filter(({ kind }) => kind === 'primary').map(button)}
        {children}
        {steps.filter(({ kind }) => kind !== 'primary').map(button)}
      </div>
      <ErrorNotice error={error} />
      {asked && <StepForm document={document} step={asked} onClose={() => setAsked(undefined)} />}
    </>
  );
}

const isNone = (text: string): boolean => isZero(whileTyping(() => parseQuantity(text)) ?? '0');

function StepForm({
  document,
  step,
  onClose,
}: {
  document: AnyDocument;
  step: Step;
  onClose: () => void;
}): ReactNode {
  const { today, currency } = useBook();
  const { setFilters } = useFilters();
  const isUnapproved = document.state === 'draft' || document.state === 'in-review';
  const [values, bind] = useFields({
    ...{
      date: isUnapproved ? document.date : laterOf(today, document.date),
      amount: step.amount ? formatQuantity(step.amount) : '',
    },
    ...{ reason: '', reference: '', rate: '', discount: '', bankAmount: '', place: '', returned: false },
  });
  const [quantities, setQuantities] = useState(
    step.lines?.map(({ quantity }) => formatUnits(quantity)) ?? [],
  );
  const has = (field: Step['fields'][number]): boolean => step.fields.includes(field);
  const own = 'currency' in document ? document.currency : currency;
  const held = useCurrencyAt(values.place);
  const isConverted = has('place') && held !== '' && held !== own;
  const bankAmount = isConverted ? given(values.bankAmount) : undefined;
  // An amount in the book's currency leaves no rate to choose.
  const asksRate = has('rate') && !(bankAmount !== undefined && held === currency);
  const bodyOf = ({ date, amount, reason, reference, rate, place, returned } = values): StepBody => ({
    ...{
      date: has('date') ? date : undefined,
      reason: given(reason),
      reference: given(reference),
      ...moneyPlaceOf(place),
    },
    ...{
      amount: given(amount) && parseQuantity(amount),
      discount: given(values.discount) && parseQuantity(values.discount),
      bankAmount: bankAmount && parseQuantity(bankAmount),
      rate: asksRate ? given(rate) && parseQuantity(rate) : undefined,
      returned: returned || undefined,
    },
    lines: step.lines
      ?.map(({ line }, at) => ({ line, quantity: parseQuantity(given(quantities[at] ?? '') ?? '0') }))
      .filter(({ quantity }) => !isZero(quantity)),
  });
  return (
    <FormDialog
      title={`${step.label}: ${document.number ?? `draft ${singular(document.list)}`}`}
      action={step.label}
      done={step.done}
      isDangerous={step.kind === 'danger'}
      send={(client, key) => step.send(client, bodyOf(), key)}
      onClose={onClose}
      onDone={({ id }) => {
        onClose();
        if (id !== document.id) setFilters({ record: `${listOfDocument(id) ?? ''}/${id}` });
      }}
    >
      {step.explains && <p className="muted">{step.explains}</p>}
      <div className="form-grid">
        {step.amount && (
          <AmountField
            label={`Amount in ${own}`}
            required
            {...bind('amount')}
            name="amount allocations[0].amount"
          />
        )}
        {has('date') && <TextField label="Date" type="date" required {...bind('date')} />}
        {has('place') && <MoneyPlaceField label="Account" {...bind('place')} />}
        {isConverted && (
          <AmountField
            label={`At the bank, in ${held}`}
            required={held !== currency}
            placeholder={held === currency ? 'By the rate' : undefined}
            {...bind('bankAmount')}
          />
        )}
        {has('reference') && <TextField label="Reference" {...bind('reference')} />}
        {has('discount') && (
          <AmountField
            label="Discount for paying early"
            hint="It is settled on top of the amount."
            {...bind('discount')}
            name="discount allocations[0].discount"
          />
        )}
        {has('reason') && <TextField label="Reason" {...bind('reason')} />}
        {asksRate && (
          <AmountField
            label={`${currency} for one ${own}`}
            placeholder="The recorded price"
            {...bind('rate')}
          />
        )}
      </div>
      {step.lines?.map(({ line, description }, at) => (
        <AmountField
          key={line}
          className="beside"
          name={pathOfLine(step.label === 'Credit' ? 'credits' : 'lines', quantities, at, isNone)('quantity')}
          label={description || `Line ${line + 1}`}
          value={quantities[at] ?? ''}
          onChange={(text) => setQuantities(quantities.with(at, text))}
        />
      ))}
      {step.lines?.some(({ isStocked }) => isStocked) && (
        <Checkbox label="The goods are returned" {...bind('returned')} />
      )}
    </FormDialog>
  );
}
