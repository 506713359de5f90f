import { addDays } from '@counterfoil/calendar';
import type { Created } from '@counterfoil/client';
import { fiscalYearDays, fiscalYearOf, postalAddressOf } from '@counterfoil/ledger';
import { InputError } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { BankAccountForm } from '../banking/accounts';
import { useFilters } from '../data/address';
import { useAccounts, useBook } from '../data/book';
import { useRead } from '../data/reads';
import { magnitudeOf } from '../entries/entry-lines';
import { PostingLines, usePostings } from '../entries/posting-lines';
import { formatMoney, formatUnits } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { OpeningItemForm } from '../open-items/opening-item-form';
import { AddressFields, addressInput, addressTexts } from '../parties/address-fields';
import { textsOf } from '../records/master-form';
import { useChoices } from '../records/records';
import { TaxCodeForm } from '../tax/tax-codes';
import { Button } from '../ui/button';
import { Opens } from '../ui/dialog';
import { given, TextField, useFields } from '../ui/fields';
import { Form, type FormProps } from '../ui/form';
import { Facts } from '../ui/page';
import { Loaded, Notice } from '../ui/states';
import { AccountingFields, useAccountingFields } from './accounting-fields';

export interface StepProps {
  onDone: () => void;
}

function StepForm({
  children,
  ...form
}: StepProps & FormProps<unknown> & { children: ReactNode }): ReactNode {
  return (
    <Form className="card-body stack" {...form}>
      {({ notice, isBusy }) => (
        <>
          {children}
          {notice}
          <div className="actions">
            <Button kind="primary" type="submit" isBusy={isBusy}>
              Save and go on
            </Button>
            <Button kind="quiet" onClick={form.onDone}>
              Skip
            </Button>
          </div>
        </>
      )}
    </Form>
  );
}

const detailNames = ['email', 'phone', 'taxId', 'registrationNumber', 'iban', 'bic'] as const;

export function DetailsStep({ onDone }: StepProps): ReactNode {
  const { settings } = useBook();
  const [texts, bind] = useFields(textsOf(settings, ...detailNames));
  const before = addressTexts(postalAddressOf(settings));
  const [address, bindAddress] = useFields(before);
  const details = Object.fromEntries(detailNames.map((name) => [name, given(texts[name]) ?? null]));
  return (
    <StepForm
      done="Details saved"
      onDone={onDone}
      send={(client, key) => client.open({ ...details, ...addressInput(address, before) }, key)}
    >
      <p className="muted">These are printed on your invoices.</p>
      <div className="form-grid">
        <AddressFields bind={bindAddress} />
        <TextField label="E-mail" type="email" {...bind('email')} />
        <TextField label="Phone" type="tel" {...bind('phone')} />
        <TextField label="Tax id" hint="A VAT number starts with its country’s code." {...bind('taxId')} />
        <TextField label="Company number" {...bind('registrationNumber')} />
        <TextField label="IBAN" {...bind('iban')} />
        <TextField label="BIC" {...bind('bic')} />
      </div>
    </StepForm>
  );
}

export function AccountingStep({ onDone }: StepProps): ReactNode {
  const accounting = useAccountingFields();
  return (
    <StepForm
      done="Settings saved"
      onDone={onDone}
      send={(client, key) => client.open(accounting.input(), key)}
    >
      <div className="form-grid">
        <AccountingFields {...accounting} />
      </div>
    </StepForm>
  );
}

/** A step that adds records through their usual form. */
function AddingStep({
  explains,
  added,
  noun,
  form,
  onDone,
}: StepProps & {
  explains: string;
  added: [name: string, note: string][];
  noun: string;
  form: (close: () => void) => ReactNode;
}): ReactNode {
  return (
    <div className="card-body stack">
      <p className="muted">{explains}</p>
      {added.length > 0 && <Facts of={Object.fromEntries(added)} />}
      <div className="actions">
        <Opens kind={added.length > 0 ? undefined : 'primary'} icon="plus" dialog={form}>
          New {noun}
        </Opens>
        <Button kind={added.length > 0 ? 'primary' : 'quiet'} onClick={onDone}>
          {added.length > 0 ? 'Go on' : 'Skip'}
        </Button>
      </div>
    </div>
  );
}

export function TaxStep({ onDone }: StepProps): ReactNode {
  const codes = useChoices('tax-codes') ?? [];
  return (
    <AddingStep
      explains="Add a code for each rate of VAT or sales tax that you charge or reclaim. If you are not registered, skip this."
      noun="tax code"
      added={codes.map(({ name, rates, treatment = 'standard' }) => {
        const percent = rates?.at(-1)?.percent;
        return [name, percent === undefined ? inWords(treatment) : `${formatUnits(percent)}%`];
      })}
      form={(close) => <TaxCodeForm onClose={close} />}
      onDone={onDone}
    />
  );
}

export function BankStep({ onDone }: StepProps): ReactNode {
  const banks = useChoices('bank-accounts') ?? [];
  const usual = useAccounts().data?.accounts.find(
    ({ role, isDefault }) => role === 'cash' && isDefault,
  )?.account;
  const usualAccount = banks.some(({ account }) => account === usual) ? undefined : usual;
  return (
    <AddingStep
      explains="Add each account and card whose statements you will import."
      noun="bank account"
      added={banks.map(({ name, account }) => [name, account])}
      form={(close) => <BankAccountForm usualAccount={usualAccount} onClose={close} />}
      onDone={onDone}
    />
  );
}

export function OpeningStep({ onDone }: StepProps): ReactNode {
  const { changed } = useFilters();
  const [posted, setPosted] = useState<string>();
  const first = useRead(['opening entry', posted], async (client, moment) => {
    const id = posted ?? (await client.register({ ...moment, limit: 1 })).rows[0]?.entryId;
    return { entry: id ? await client.entry(id, moment) : undefined };
  });
  return (
    <Loaded from={first}>
      {({ entry }) =>
        entry?.kind === 'opening' && !entry.reversedBy ? (
          <div className="card-body stack">
            <Notice tone="good" action={<Link to={changed({ entry: entry.id })}>Open the entry</Link>}>
              Opening balances are posted, on {formatDate(entry.date)}.
            </Notice>
            <p className="muted">
              If they include receivables or payables, say whose they are, so that they can be paid.
            </p>
            <div className="actions">
              <Button kind="primary" onClick={onDone}>
                Finish
              </Button>
              <Opens
                dialog={(close) => <OpeningItemForm side="sale" openedOn={entry.date} onClose={close} />}
              >
                Add an unpaid invoice
              </Opens>
              <Opens
                dialog={(close) => <OpeningItemForm side="purchase" openedOn={entry.date} onClose={close} />}
              >
                Add an unpaid bill
              </Opens>
            </div>
          </div>
        ) : (
          <OpeningForm onPosted={setPosted} onSkip={onDone} />
        )
      }
    </Loaded>
  );
}

function OpeningForm({
  onPosted,
  onSkip,
}: {
  onPosted: (id: string) => void;
  onSkip: () => void;
}): ReactNode {
  const { today, settings } = useBook();
  const equity =
    useAccounts().data?.accounts.find(({ use }) => use === 'opening-balances')?.account ??
    'Equity:Opening Balances';
  const [{ date }, bind] = useFields({
    date: addDays(fiscalYearDays(fiscalYearOf(today, settings), settings).from, -1),
  });
  const typed = usePostings();
  const { check } = typed;
  const difference = check instanceof InputError || check.takenBy !== undefined ? [] : check.imbalance;
  return (
    <Form
      className="card-body stack"
      done="Opening balances posted"
      onDone={({ id }: Created) => onPosted(id)}
      send={(client, key) =>
        client.post(
          {
            ...{ date, description: 'Opening balances', kind: 'opening' },
            postings: [...typed.postings(), ...(difference.length > 0 ? [{ account: equity }] : [])],
          },
          key,
        )
      }
    >
      {({ notice, isBusy }) => (
        <>
          <p className="muted">
            Copy the balances from your last trial balance. What you own, such as money at the bank, is a
            debit. What you owe, and your capital, is a credit.
          </p>
          <div className="form-row">
            <TextField
              label="At the end of"
              type="date"
              required
              hint="The day before your first entry here."
              {...bind('date')}
            />
          </div>
          <PostingLines typed={typed} takesTax={false} linesRequired={1} />
          {difference.length > 0 && (
            <Notice tone="info">
              The difference of {difference.map((amount) => formatMoney(magnitudeOf(amount))).join(' and ')}{' '}
              goes to {equity}.
            </Notice>
          )}
          {notice}
          <div className="actions">
            <Button kind="primary" type="submit" isBusy={isBusy}>
              Post opening balances
            </Button>
            <Button kind="quiet" onClick={onSkip}>
              Start from nothing
            </Button>
          </div>
        </>
      )}
    </Form>
  );
}
